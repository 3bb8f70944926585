// The baseline for long logs: MSVV as a plain loop, which keeps each advertiser's discount between arrivals.
// Reads "offline types arrivals", the budgets, each type's patience, degree and edges (u, p, w), and then the log.
// Prints the revenue of one run and its seconds.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <iostream>
#include <random>
#include <vector>

struct Edge {
  int u;
  double p, w;
};

struct Bid {
  double score;
  const Edge *edge;
};

int main() {
  int offline, types, arrivals;
  std::cin >> offline >> types >> arrivals;
  std::vector<double> budget(offline);
  for (double &amount : budget) std::cin >> amount;
  std::vector<std::vector<Edge>> stars(types);
  std::vector<int> patience(types), log(arrivals);
  for (int v = 0; v < types; v++) {
    int degree;
    std::cin >> patience[v] >> degree;
    stars[v].resize(degree);
    for (Edge &edge : stars[v]) std::cin >> edge.u >> edge.p >> edge.w;
  }
  for (int &v : log) std::cin >> v;

  std::mt19937_64 coins(1);
  std::uniform_real_distribution<double> coin(0, 1);
  std::vector<double> left = budget, discount(offline, 1 - std::exp(-1.0)), best;
  std::vector<Bid> bids;
  double earned = 0;
  const auto probe = [&](const Edge &edge) {
    if (coin(coins) >= edge.p) return false;
    const double paid = std::min(edge.w, left[edge.u]);
    earned += paid;
    left[edge.u] -= paid;
    discount[edge.u] = 1 - std::exp(-left[edge.u] / budget[edge.u]);
    return true;
  };
  const auto start = std::chrono::steady_clock::now();
  for (int v : log) {
    if (patience[v] == 1) {
      Bid top = {0, nullptr};
      for (const Edge &edge : stars[v]) {
        const double score = edge.p * std::min(edge.w, left[edge.u]) * discount[edge.u];
        if (score > top.score) top = {score, &edge};
      }
      if (top.edge) probe(*top.edge);
      continue;
    }
    bids.clear();
    for (const Edge &edge : stars[v]) {
      if (left[edge.u] > 0) bids.push_back({std::min(edge.w, left[edge.u]) * discount[edge.u], &edge});
    }
    std::sort(bids.begin(), bids.end(), [](const Bid &a, const Bid &b) { return a.score > b.score; });
    // best[i * width + k] is the most that k probes make of the bids from i on.
    const int count = bids.size(), width = patience[v] + 1;
    best.assign((count + 1) * width, 0);
    for (int i = count - 1; i >= 0; i--) {
      const double p = bids[i].edge->p, *below = &best[(i + 1) * width];
      for (int k = 1; k < width; k++) best[i * width + k] = std::max(below[k], p * bids[i].score + (1 - p) * below[k - 1]);
    }
    for (int i = 0, k = patience[v]; i < count && k > 0; i++) {
      if (best[i * width + k] == best[(i + 1) * width + k]) continue;
      if (probe(*bids[i].edge)) break;
      k--;
    }
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::cout.precision(12);
  std::cout << earned << ' ' << seconds.count() << '\n';
}
