// The baseline for dense graphs: DPGreedy in random order, as a plain loop that scans the free neighbours.
// Reads "offline online trials", and then each vertex's patience, degree and edges (u, p, w) by falling weight.
// Prints the mean weight and the seconds. It shares no code with probelab, so it also checks the counterexample.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <numeric>
#include <random>
#include <vector>

struct Edge {
  int u;
  double p, w;
};

int main() {
  int offline, online, trials;
  std::cin >> offline >> online >> trials;
  std::vector<std::vector<Edge>> stars(online);
  std::vector<int> patience(online), order(online);
  for (int v = 0; v < online; v++) {
    int degree;
    std::cin >> patience[v] >> degree;
    if (patience[v] > 2) return 1;
    stars[v].resize(degree);
    for (Edge &edge : stars[v]) std::cin >> edge.u >> edge.p >> edge.w;
  }

  std::mt19937_64 coins(1);
  std::uniform_real_distribution<double> coin(0, 1);
  std::iota(order.begin(), order.end(), 0);
  std::vector<char> taken(offline);
  double earned = 0;
  const auto start = std::chrono::steady_clock::now();
  for (int trial = 0; trial < trials; trial++) {
    std::shuffle(order.begin(), order.end(), coins);
    std::fill(taken.begin(), taken.end(), 0);
    for (int v : order) {
      // From the lightest edge up: the best single probe so far, and the best list.
      const Edge *single = nullptr, *list[2] = {nullptr, nullptr};
      double one = 0, two = 0;
      for (auto edge = stars[v].rbegin(); edge != stars[v].rend(); ++edge) {
        if (taken[edge->u]) continue;
        const double gain = edge->p * edge->w;
        if (patience[v] == 2 && gain + (1 - edge->p) * one >= two) {
          two = gain + (1 - edge->p) * one;
          list[0] = &*edge;
          list[1] = single;
        }
        if (gain >= one) one = gain, single = &*edge;
      }
      if (patience[v] == 1) list[0] = single;
      for (const Edge *edge : list) {
        if (edge && coin(coins) < edge->p) {
          taken[edge->u] = 1;
          earned += edge->w;
          break;
        }
      }
    }
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::cout << earned / trials << ' ' << seconds.count() << '\n';
}
