#include "model/response.h"

#include <algorithm>
#include <cmath>

#include "numeric/vectors.h"

namespace tarstar {
namespace {

// The work is cut into about this many tasks, whatever the number of threads.
constexpr std::size_t kResponseTasks = 32;

// The errors of one future, drawn once for all its paths. Each period has one
// from every pool, made from the same random numbers. The first is given.
class CommonShocks final : public Shocks {
 public:
  CommonShocks(std::size_t periods, std::size_t pools)
      : periods_(periods),
        stride_(pools > 1 ? periods : 0),
        errors_(periods * pools) {}

  void draw(const Shocks& shocks, Stream& stream) {
    const Stream start = stream;
    for (std::size_t pool = 0; pool * periods_ < errors_.size(); ++pool) {
      stream = start;
      for (std::size_t t = 1; t < periods_; ++t) {
        errors_[pool * periods_ + t] =
            shocks.error({0.0, 1.0, pool}, t, stream);
      }
    }
  }

  // The next path notes in `expected` each period's expected value, which is
  // less noisy than the value drawn.
  void prepare(double first, double* expected) {
    first_ = first;
    expected_ = expected;
  }

  double error(const Step& step, std::size_t t,
               Stream& /*stream*/) const override {
    expected_[t] = t == 0 ? step.mean + first_ : step.mean;
    return t == 0 ? first_ : step.scale * errors_[step.regime * stride_ + t];
  }

 private:
  std::size_t periods_;
  std::size_t stride_;
  std::vector<double> errors_;
  double first_ = 0.0;
  double* expected_ = nullptr;
};

// Sums one law's responses over some histories.
class ResponseSum {
 public:
  ResponseSum(const Law& law, const Record& record, const Shocks& shocks,
              const ResponseOptions& options, const Worker& worker)
      : model_(*law.model),
        record_(record),
        shocks_(shocks),
        options_(options),
        worker_(worker),
        origin_{std::vector<double>(record.memory), law.state,
                arma::mat(record.outside.n_rows, options.periods),
                options.restore},
        common_(options.periods, options.pools),
        baseline_(options.periods),
        shocked_(options.periods),
        sums_(options.periods * options.sizes.size()) {}

  // Histories must come in time order.
  void add(std::size_t period, std::size_t futures, Stream& stream) {
    move_to(period);
    draw_first_errors(period, futures, stream);
    for (const double first : first_errors_) {
      common_.draw(shocks_, stream);
      run(first, stream, baseline_);
      double* sum = sums_.data();
      for (const double size : options_.sizes) {
        run(size, stream, shocked_);
        for (std::size_t t = 0; t < options_.periods; ++t) {
          *sum++ += shocked_[t] - baseline_[t];
        }
      }
    }
  }

  [[nodiscard]] const std::vector<double>& sums() const { return sums_; }
  [[nodiscard]] std::size_t exploded() const { return exploded_; }

 private:
  void move_to(std::size_t period) {
    for (; !origin_.state.empty() && reached_ < period; ++reached_) {
      model_.step(record_.past(reached_), origin_.state.data());
    }
    std::copy_n(record_.series.data() + period, record_.memory,
                origin_.history.data());
    if (record_.outside.is_empty()) return;
    for (std::size_t t = 0; t < options_.periods; ++t) {
      const std::size_t known = std::min(period + t, record_.periods() - 1);
      std::copy_n(record_.outside.colptr(known), record_.outside.n_rows,
                  origin_.outside.colptr(t));
    }
  }

  // The errors that the shock replaces. They are centred, which makes a linear
  // model's response exact, and stretched to keep their variance.
  void draw_first_errors(std::size_t period, std::size_t futures,
                         Stream& stream) {
    std::vector<double> state = origin_.state;
    const Step step = model_.step(record_.past(period), state.data());
    const auto count = static_cast<double>(futures);
    first_errors_.resize(futures);
    double mean = 0.0;
    for (double& error : first_errors_) {
      error = shocks_.error(step, 0, stream);
      mean += error / count;
    }
    const double stretch = std::sqrt(count / (count - 1.0));
    for (double& error : first_errors_) error = (error - mean) * stretch;
  }

  void run(double first, Stream& stream, std::vector<double>& expected) {
    common_.prepare(first, expected.data());
    simulate_path(model_, origin_, common_, options_.periods, stream, worker_,
                  path_);
    const std::size_t last = options_.periods - 1;
    exploded_ += options_.bounds.hold(path_.response[last], last) ? 0 : 1;
  }

  const Model& model_;
  const Record& record_;
  const Shocks& shocks_;
  const ResponseOptions& options_;
  const Worker& worker_;
  Origin origin_;
  CommonShocks common_;
  Path path_;
  std::size_t reached_ = 0;  // the period to which the state belongs
  std::vector<double> first_errors_;
  std::vector<double> baseline_;
  std::vector<double> shocked_;
  std::vector<double> sums_;
  std::size_t exploded_ = 0;
};

}  // namespace

Responses simulate_impulses(const std::vector<Law>& laws, const Record& record,
                            const Shocks& shocks,
                            const ResponseOptions& options,
                            const Runtime& runtime) {
  const std::size_t groups = options.groups.size();
  const std::size_t curves = laws.size() * groups;
  const std::size_t parts = (kResponseTasks + curves - 1) / curves;
  std::vector<std::vector<double>> sums(curves * parts);
  std::vector<std::size_t> exploded(sums.size());
  parallel_for(sums.size(), runtime, [&](std::size_t i, const Worker& worker) {
    const std::size_t curve = i / parts;
    const Histories& group = options.groups[curve % groups];
    const std::size_t count = group.periods.size();
    ResponseSum sum(laws[curve / groups], record, shocks, options, worker);
    for (std::size_t k = i % parts; k < count; k += parts) {
      Stream stream(options.seed, k, 2);
      sum.add(group.periods[k], group.futures, stream);
    }
    sums[i] = sum.sums();
    exploded[i] = sum.exploded();
  });

  const auto futures = [](const Histories& group) {
    return static_cast<double>(group.periods.size() * group.futures);
  };
  double paths = 0.0;
  for (const Histories& group : options.groups) {
    paths += futures(group) * static_cast<double>(options.sizes.size() + 1);
  }
  const std::size_t size = options.periods * options.sizes.size();
  Responses result{std::vector<double>(curves * size),
                   std::vector<double>(laws.size())};
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const std::size_t curve = i / parts;
    add_scaled(result.values.data() + curve * size,
               1.0 / futures(options.groups[curve % groups]), sums[i].data(),
               size);
    result.exploded[curve / groups] += static_cast<double>(exploded[i]) / paths;
  }
  return result;
}

arma::mat term_columns(const std::vector<Term>& terms, const Record& record) {
  arma::mat columns(record.periods(), terms.size());
  for (std::size_t j = 0; j < terms.size(); ++j) {
    for (std::size_t t = 0; t < record.periods(); ++t) {
      columns.at(t, j) = terms[j](record.past(t));
    }
  }
  return columns;
}

}  // namespace tarstar
