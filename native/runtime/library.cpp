#include "runtime/library.h"

#if defined(_WIN32)
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace ulmus {
namespace {

#if defined(_WIN32)

HMODULE pinnedHandle(void* inside) {
  HMODULE library = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     static_cast<LPCWSTR>(inside), &library);
  return library;
}

void* symbolOf(HMODULE library, const char* name) {
  return reinterpret_cast<void*>(GetProcAddress(library, name));
}

#else

void* pinnedHandle(void* inside) {
  Dl_info library;
  return dladdr(inside, &library) ? dlopen(library.dli_fname, RTLD_LAZY | RTLD_NODELETE) : nullptr;
}

void* symbolOf(void* library, const char* name) { return dlsym(library, name); }

#endif

} // namespace

void pinLibrary(void* inside) { pinnedHandle(inside); }

void* findSymbol(void* inside, const char* name) {
  const auto library = pinnedHandle(inside);
  return library ? symbolOf(library, name) : nullptr;
}

} // namespace ulmus
