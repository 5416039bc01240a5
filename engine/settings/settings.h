// Everything that decides a run's result, apart from the data. table.cpp describes each field.
#pragma once

#include <optional>

namespace driftmap {

enum class Init { Random, Pca, Spectral };
enum class Symmetrize { Mean, Fuzzy };
enum class Scalars { Unit, Fitted };
enum class Affinity { Gaussian, Uniform, Exponential };
enum class NeighborSearch { Exact, Approximate, Auto };
enum class Repulsion { BarnesHut, Exact, Sampled, Auto };
enum class ScalarSampling { Off, Both, On };
enum class Update { Batch, Immediate };
enum class Amplify { On, Gdr, Annealed, Off };
enum class Metric { Euclidean, Cosine, Correlation, Manhattan };
enum class Loss { Kl, Frobenius, Alpha, Beta };
enum class Kernel { Cauchy, Gaussian, Power };

/// What the input is, which decides the settings that have a meaning.
enum class DataKind { Table, Graph, Distances };

/// The defaults are the `default` preset. An empty optional means "auto".
struct Settings {
    bool normalize = false;
    Init init = Init::Spectral;
    bool pseudoDistance = true;
    Symmetrize symmetrize = Symmetrize::Fuzzy;
    bool symmetricAttraction = false;
    Scalars scalars = Scalars::Unit;
    Affinity affinity = Affinity::Exponential;
    NeighborSearch neighborSearch = NeighborSearch::Auto;
    Repulsion repulsion = Repulsion::Auto;
    ScalarSampling scalarSampling = ScalarSampling::Off;
    Update update = Update::Batch;
    Amplify amplify = Amplify::Annealed;
    bool clip = true;
    std::optional<double> exaggeration;

    Metric metric = Metric::Euclidean;
    int neighbors = 15;
    double perplexity = 30;
    double minDist = 0.1;
    double spread = 1;
    std::optional<int> samples;
    double theta = 0.5;
    double learningRate = 1;

    Loss loss = Loss::Kl;
    double order = 1;
    Kernel kernel = Kernel::Cauchy;
    double power = 2;
    bool edgeRepulsion = false;
    double smoothing = 0;
    std::optional<double> repulsionWeight;
    std::optional<int> epochs;
    int dimensions = 2;
    unsigned seed = 1;

    bool operator==(const Settings&) const = default;
};

} // namespace driftmap
