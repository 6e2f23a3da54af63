// Runs lib2geom and SISL on a file of problems. Timing/Worker.cs describes the commands, Timing/ProblemFile.cs the file.
#include <2geom/bezier.h>
#include <2geom/solver.h>
#include <sisl.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <iostream>
#include <limits>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

using Numbers = std::vector<double>;
using Clock = std::chrono::steady_clock;

// Absolute, for problems scaled to about 1. At 1e-6 SISL merges roots; at 1e-12 it is slower, and at 1e-14 it can hang.
constexpr double sisl_tolerance = 1e-10;

// Each library's own objects are built here, outside the timed passes.
struct Problem {
  Numbers knots, coefficients, points, weights, plane_point, plane_normal;
  Geom::Bezier bezier;
  SISLCurve *curve = nullptr;
};

using Solver = std::function<void(Problem &, Numbers &)>;

Numbers read_numbers(std::istream &file) {
  std::int32_t count = 0;
  file.read(reinterpret_cast<char *>(&count), sizeof count);
  Numbers numbers(count);
  file.read(reinterpret_cast<char *>(numbers.data()), count * sizeof(double));
  return numbers;
}

SISLCurve *make_curve(Problem &problem) {
  constexpr int polynomial = 1, rational = 2, copy_arrays = 1;
  int count = problem.coefficients.size(), order = problem.knots.size() - count;
  if (problem.points.empty())
    return newCurve(count, order, problem.knots.data(), problem.coefficients.data(), polynomial, 1, copy_arrays);
  Numbers homogeneous;
  for (int i = 0; i < count; i++) {
    for (int axis = 0; axis < 3; axis++) homogeneous.push_back(problem.weights[i] * problem.points[3 * i + axis]);
    homogeneous.push_back(problem.weights[i]);
  }
  return newCurve(count, order, problem.knots.data(), homogeneous.data(), rational, 3, copy_arrays);
}

std::vector<Problem> read_problems(const char *path) {
  std::ifstream file(path, std::ios::binary);
  std::vector<Problem> problems;
  while (file.peek() != EOF) {
    Problem &p = problems.emplace_back();
    for (Numbers *part : {&p.knots, &p.coefficients, &p.points, &p.weights, &p.plane_point, &p.plane_normal})
      *part = read_numbers(file);
  }
  for (Problem &p : problems) p.bezier = Geom::Bezier(p.coefficients.begin(), p.coefficients.end());
  for (Problem &p : problems) p.curve = make_curve(p);
  return problems;
}

struct SislAnswer {
  int point_count = 0, overlap_count = 0, status = 0;
  double *points = nullptr;
  SISLIntcurve **overlaps = nullptr;

  // A stretch that SISL finds within its tolerance counts as one root, at its middle.
  void move_to(Numbers &roots) {
    if (status >= 0) roots.assign(points, points + point_count);
    for (int i = 0; status >= 0 && i < overlap_count; i++)
      roots.push_back((overlaps[i]->epar1[0] + overlaps[i]->epar1[overlaps[i]->ipoint - 1]) / 2);
    std::free(points);
    if (overlaps) freeIntcrvlist(overlaps, overlap_count);
  }
};

void sisl_zeros(Problem &problem, Numbers &roots) {
  SislAnswer a;
  double level = 0;
  s1871(problem.curve, &level, 1, sisl_tolerance, &a.point_count, &a.points, &a.overlap_count, &a.overlaps, &a.status);
  a.move_to(roots);
}

void sisl_plane(Problem &problem, Numbers &roots) {
  SislAnswer a;
  s1850(problem.curve, problem.plane_point.data(), problem.plane_normal.data(), 3, 0, sisl_tolerance, &a.point_count, &a.points,
        &a.overlap_count, &a.overlaps, &a.status);
  a.move_to(roots);
}

const std::map<std::string, Solver> solvers = {
    {"lib2geom", [](Problem &p, Numbers &roots) { roots = p.bezier.roots(); }},
    {"lib2geom-inner",
     [](Problem &p, Numbers &roots) { Geom::find_bernstein_roots(p.coefficients.data(), p.bezier.degree(), roots, 0); }},
    {"s1871", sisl_zeros},
    {"s1850", sisl_plane},
};

void print_answers(const Solver &solve, std::vector<Problem> &problems) {
  for (Problem &problem : problems) {
    Numbers roots;
    solve(problem, roots);
    for (double root : roots) std::printf("%.17g ", root);
    std::printf(";");
  }
}

double best_pass(const Solver &solve, std::vector<Problem> &problems, double seconds) {
  double best = std::numeric_limits<double>::infinity();
  Numbers roots;
  for (double spent = 0; spent < seconds;) {
    auto start = Clock::now();
    for (Problem &problem : problems) {
      roots.clear();
      solve(problem, roots);
    }
    double pass = std::chrono::duration<double>(Clock::now() - start).count();
    best = std::min(best, pass);
    spent += pass;
  }
  return best;
}

}  // namespace

int main(int argc, char **argv) {
  if (argc != 2) throw std::invalid_argument("Expected the path of a problem file.");
  std::vector<Problem> problems = read_problems(argv[1]);
  for (std::string command, name; std::cin >> command >> name;) {
    if (command == "answers") {
      print_answers(solvers.at(name), problems);
    } else {
      double seconds = 0;
      std::cin >> seconds;
      std::printf("%.9g", best_pass(solvers.at(name), problems, seconds));
    }
    std::printf("\n");
    std::fflush(stdout);
  }
}
