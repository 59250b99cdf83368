#pragma once

#include "commands/lab_json.hpp"
#include "rydberg/sweep_program.hpp"

// Both formats take angular frequencies, and have H = Σ (Ω/2)σˣ − δ·n + interactions.
namespace misca::commands {

/// In m, s and rad/s. Weights become a local detuning.
LabJson braket_program(const rydberg::SweepProgram& program, const problem::Problem& problem,
                       const graph::Instance& instance);

/// In µm, ns and rad/µs, on a virtual device. Weights become two detuning maps.
LabJson pulser_sequence(const rydberg::SweepProgram& program, const problem::Problem& problem,
                        const graph::Instance& instance);

}  // namespace misca::commands
