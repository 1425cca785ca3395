#pragma once

#include "bindings/arguments.h"
#include "bindings/call_monitor.h"

namespace ulmus {

// Adds functions to the addon. Each runs under a CallMonitor, and no C++ exception escapes it.
class Exports {
public:
  explicit Exports(Napi::Object object) : object_(object) {}

  template <class Body> void add(const char* name, Body body) {
    const auto call = [body](const Napi::CallbackInfo& info) -> Napi::Value {
      const Napi::Env env = info.Env();
      try {
        CallMonitor monitor(env);
        Arguments arguments(info);
        if constexpr (std::is_void_v<decltype(body(arguments))>) {
          body(arguments);
          return env.Undefined();
        } else {
          return Napi::Value::From(env, body(arguments));
        }
      } catch (const Error& error) {
        return raise(env, error.code(), error.what());
      } catch (const std::bad_alloc&) {
        return raise(env, "OUT_OF_MEMORY", "A native kernel could not allocate its workspace");
      } catch (const std::exception& error) {
        return raise(env, "INTERNAL", error.what());
      }
    };
    object_.Set(name, Napi::Function::New(object_.Env(), call, name));
  }

private:
  // A thread that is being terminated cannot take an exception, and needs none.
  static Napi::Value raise(Napi::Env env, const char* code, const char* message) {
    napi_throw_error(env, code, message);
    return {};
  }

  Napi::Object object_;
};

void exportRuntime(Exports& exports);
void exportLinalg(Exports& exports);
void exportTextKernels(Exports& exports);
void exportMatrixKernels(Exports& exports);
void exportEnsembleKernels(Exports& exports);
void exportLayerKernels(Exports& exports);
void exportSparseKernels(Exports& exports);
void exportCovariance(Exports& exports);
void exportKernelMatrix(Exports& exports);
void exportConvolutionKernels(Exports& exports);
void exportMarginKernels(Exports& exports);
void exportGraphKernels(Exports& exports);
void exportProductKernels(Exports& exports);

} // namespace ulmus
