// Example 2.3 of Yanez and Ramirez (2003), from C++.
#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

#include "robust_coloring.h"

static void check(rc_error error, const rc_solver *solver = nullptr) {
    if (error == RC_ERROR_ARGUMENT && solver)
        throw std::invalid_argument(rc_last_error(solver)->message);
    if (error != RC_OK)
        throw std::runtime_error(rc_error_message(error));
}

int main() {
    const std::vector<int32_t> borders{0, 1, 0, 2, 0, 3, 1, 3, 1, 4, 2, 3, 3,
                                       4, 3, 5, 3, 7, 4, 6, 4, 7, 5, 7, 6, 7};
    rc_instance *made = nullptr;
    check(
        rc_instance_product(8, static_cast<int64_t>(borders.size() / 2), borders.data(), nullptr, 1, &made));
    std::unique_ptr<rc_instance, decltype(&rc_instance_free)> instance(made, rc_instance_free);
    rc_solver *handle = nullptr;
    check(rc_solver_new(instance.get(), 4, &handle));
    std::unique_ptr<rc_solver, decltype(&rc_solver_free)> solver(handle, rc_solver_free);

    double bound = 0;
    std::vector<int32_t> coloring(8);
    rc_outcome outcome;
    check(rc_solve(solver.get(), nullptr, coloring.data(), &outcome, &bound), solver.get());
    std::cout << "bound " << bound << ", rigidity " << outcome.objective << '\n';
}
