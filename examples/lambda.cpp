// A knapsack, with a lambda as the objective.
#include <cmath>
#include <iostream>
#include <ttcross/ttcross.hpp>

int main()
try {
    const std::vector<double> weights{12, 7, 11, 8, 9}, values{24, 13, 23, 15, 16};
    auto worth = [&](ttcross::point chosen) {
        double weight = 0, value = 0;
        for (size_t k = 0; k < chosen.size(); k++) {
            weight += chosen[k] * weights[k];
            value += chosen[k] * values[k];
        }
        return weight <= 26 ? value : -INFINITY;
    };
    auto best = ttcross::maximize({2, 2, 2, 2, 2}, worth, ttcross::options().max_evaluations(100));
    std::cout << "worth " << best.value() << '\n';
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
