// bind_runtime.cpp: threads, interrupts, instruction sets and random streams.
#include <string>

#include "bind.h"
#include "runtime/isa.h"
#include "runtime/random.h"

namespace tarstar {

Runtime read_runtime(const Rcpp::List& runtime) {
  const auto progress = field<Rcpp::Function>(runtime, "progress");
  return {field<std::size_t>(runtime, "threads"),
          static_cast<Isa>(field<int>(runtime, "isa")),
          [progress](double share) {
            Rcpp::checkUserInterrupt();
            progress(share);
          }};
}

}  // namespace tarstar

// [[Rcpp::init]]
void init_interrupts(DllInfo* /*library*/) {
  tarstar::set_interrupt_check(Rcpp::checkUserInterrupt);
}

// [[Rcpp::export(rng = false)]]
bool cpp_isa_supported(int isa) {
  return tarstar::is_supported(static_cast<tarstar::Isa>(isa));
}

// Draws from one stream: "uniform", "normal", "sign", or "gamma" with a shape.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_stream_draws(int count, const std::string& law,
                                     double shape, double seed, int task,
                                     int purpose = 0) {
  tarstar::Stream stream(tarstar::read_seed(seed), task, purpose);
  Rcpp::NumericVector draws(count);
  for (double& draw : draws) {
    if (law == "uniform") {
      draw = stream.uniform();
    } else if (law == "normal") {
      draw = stream.normal();
    } else if (law == "sign") {
      draw = stream.sign();
    } else {
      draw = stream.gamma(shape);
    }
  }
  return draws;
}
