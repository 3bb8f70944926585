// The baseline for sampling: Ranking under i.i.d. arrivals, as a plain loop over adjacency lists.
// Reads "offline types trials" and then each type's degree and neighbours. Prints the mean matching and the seconds.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <numeric>
#include <random>
#include <vector>

int main() {
  int offline, types, trials;
  std::cin >> offline >> types >> trials;
  std::vector<std::vector<int>> neighbours(types);
  for (auto &list : neighbours) {
    int degree;
    std::cin >> degree;
    list.resize(degree);
    for (int &u : list) std::cin >> u;
  }

  std::mt19937 coins(1);
  std::uniform_int_distribution<int> type(0, types - 1);
  std::vector<int> rank(offline);
  std::iota(rank.begin(), rank.end(), 0);
  std::vector<char> taken(offline);
  double matches = 0;
  const auto start = std::chrono::steady_clock::now();
  for (int trial = 0; trial < trials; trial++) {
    std::shuffle(rank.begin(), rank.end(), coins);
    std::fill(taken.begin(), taken.end(), 0);
    for (int round = 0; round < types; round++) {
      int best = -1;
      for (int u : neighbours[type(coins)]) {
        if (!taken[u] && (best < 0 || rank[u] < rank[best])) best = u;
      }
      if (best >= 0) {
        taken[best] = 1;
        matches++;
      }
    }
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::cout << matches / trials << ' ' << seconds.count() << '\n';
}
