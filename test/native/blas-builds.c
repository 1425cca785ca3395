// Preloaded in front of the system's OpenBLAS, this makes it pass for the build that BUILD names
// (0 is serial, 2 is OpenMP), and counts the calls that such a build would get wrong.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef void Gemm(int, int, int, int, int, int, double, const double*, int, const double*, int,
                  double, double*, int);

static atomic_int calls, running, overlapping, threaded;
static _Thread_local int openMpThreads = 8;

int openblas_get_parallel(void) { return atoi(getenv("BUILD")); }

void omp_set_num_threads(int threads) { openMpThreads = threads; }

void cblas_dgemm(int order, int opA, int opB, int m, int n, int k, double alpha, const double* a,
                 int strideA, const double* b, int strideB, double beta, double* c, int strideC) {
  Gemm* const real = dlsym(dlopen("libopenblas.so.0", RTLD_LAZY), "cblas_dgemm");
  ++calls;
  threaded += openMpThreads > 1;
  overlapping += ++running > 1;
  usleep(2000);
  real(order, opA, opB, m, n, k, alpha, a, strideA, b, strideB, beta, c, strideC);
  --running;
}

__attribute__((destructor)) static void report(void) {
  printf("{\"calls\": %d, \"overlapping\": %d, \"threaded\": %d}", calls, overlapping, threaded);
}
