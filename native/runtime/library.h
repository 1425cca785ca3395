// The shared libraries of this process, each known by an address inside it.
#pragma once

namespace ulmus {

// Keeps the library loaded until the process ends.
void pinLibrary(void* inside);

// A symbol of the library or, except on Windows, of one that it depends on. Null if there is none.
void* findSymbol(void* inside, const char* name);

} // namespace ulmus
