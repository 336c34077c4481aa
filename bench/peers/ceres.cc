// Times Ceres's TinySolver, with its default tolerances and an analytic Jacobian.
// Usage: ceres peak|decay ROWS RUNS START... Standard input holds x and then each dataset's y, as raw doubles.
#include <algorithm>
#include <ceres/tiny_solver.h>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

template <int Parameters> struct Rows {
  using Scalar = double;
  enum { NUM_RESIDUALS = Eigen::Dynamic, NUM_PARAMETERS = Parameters };
  int NumResiduals() const { return n; }
  const double *x, *y;
  int n;
};

struct Peak : Rows<5> {
  bool operator()(const double *p, double *residuals, double *jacobian) const {
    const double height = p[0], centre = p[1], inverse = 1 / p[2], slope = p[3], offset = p[4];
    for (int i = 0; i < n; i++) {
      const double z = (x[i] - centre) * inverse, bell = std::exp(-0.5 * z * z);
      residuals[i] = height * bell + slope * x[i] + offset - y[i];
      if (!jacobian) continue;
      const double byCentre = height * bell * z * inverse;
      jacobian[i] = bell;
      jacobian[n + i] = byCentre;
      jacobian[2 * n + i] = byCentre * z;
      jacobian[3 * n + i] = x[i];
      jacobian[4 * n + i] = 1;
    }
    return true;
  }
};

struct Decay : Rows<3> {
  bool operator()(const double *p, double *residuals, double *jacobian) const {
    const double a = p[0], rate = 1 / p[1], c = p[2];
    for (int i = 0; i < n; i++) {
      const double decay = std::exp(-x[i] * rate);
      residuals[i] = a * decay + c - y[i];
      if (!jacobian) continue;
      jacobian[i] = decay;
      jacobian[n + i] = a * decay * x[i] * rate * rate;
      jacobian[2 * n + i] = 1;
    }
    return true;
  }
};

// Prints the median time for all the datasets, after a fifth as many warm-ups, and the values of the first.
template <typename Model> void measure(const std::vector<double> &data, int rows, int runs, char **start) {
  using Point = Eigen::Matrix<double, Model::NUM_PARAMETERS, 1>;
  Point from;
  for (int k = 0; k < from.size(); k++) from[k] = std::stod(start[k]);
  ceres::TinySolver<Model> solver;
  std::vector<Point> points(data.size() / rows - 1);
  std::vector<double> times;
  for (int run = -runs / 5; run < runs; run++) {
    const auto began = std::chrono::steady_clock::now();
    for (size_t dataset = 0; dataset < points.size(); dataset++) {
      points[dataset] = from;
      solver.Solve(Model{{data.data(), data.data() + (dataset + 1) * rows, rows}}, &points[dataset]);
    }
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - began;
    if (run >= 0) times.push_back(time.count());
  }
  std::sort(times.begin(), times.end());
  std::printf("{\"milliseconds\": %g, \"values\": [", times[runs / 2]);
  for (int k = 0; k < from.size(); k++) std::printf("%s%.17g", k ? ", " : "", points[0][k]);
  std::puts("]}");
}

int main(int, char **arguments) {
  std::vector<double> data;
  double block[4096];
  while (size_t count = std::fread(block, sizeof(double), 4096, stdin)) data.insert(data.end(), block, block + count);
  const auto run = std::string(arguments[1]) == "peak" ? measure<Peak> : measure<Decay>;
  run(data, std::stoi(arguments[2]), std::stoi(arguments[3]), arguments + 4);
}
