// Vladymyrov and Carreira-Perpiñán's spectral direction: forces divided by the attraction's Laplacian.
#pragma once

#include "engine/embedding/forces/model.h"
#include "engine/embedding/plan/tuning.h"

#include <memory>

namespace driftmap {

/// The edges weigh as stiffly as they attract at some layout. For springs that is the same everywhere, as in the paper.
class SpectralDirection {
public:
    /// Takes the order of elimination from an `earlier` one for the same edges, if there is one.
    SpectralDirection(const ForceModel& model, const Layout& basis, const SpectralDirection* earlier,
                      double mostFactorWork = tuning::mostFactorWork);

    /// Whether it has Cholesky's factor. Otherwise it takes conjugate gradients.
    bool isFactored() const;

    /// Solves (L + damping × its diagonal) steps = forces.
    Layout steps(const Layout& forces, const Progress& progress = {}) const;

private:
    struct Solver;
    std::shared_ptr<const Solver> solver_;
};

} // namespace driftmap
