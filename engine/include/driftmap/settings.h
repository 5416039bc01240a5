// Everything that decides a run's result, apart from the data. docs/methods.md and `driftmap --help` explain each.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "driftmap/data.h"

namespace driftmap {

enum class Init { Random, Pca, Spectral, Auto };
enum class Symmetrize { Mean, Fuzzy };
enum class Scalars { Unit, Fitted };
enum class Affinity { Gaussian, Uniform, Exponential, Multiscale };
enum class NeighborSearch { Exact, Approximate, Auto };
enum class Repulsion { BarnesHut, Exact, Sampled, Auto };
enum class ScalarSampling { Off, Both, On };
enum class Update { Batch, Immediate };
enum class Amplify { On, Gdr, Annealed, Off, Spectral };
enum class Metric { Euclidean, Cosine, Correlation, Manhattan, Jaccard, Hellinger };
enum class Loss { Kl, Frobenius, Alpha, Beta };
enum class Kernel { Cauchy, Gaussian, Power };
/// `OpenCl` is the first GPU, or else the first device. The others are numbered as `devices()` lists them.
enum class Device { Cpu, OpenCl, OpenCl0, OpenCl1, OpenCl2, OpenCl3, OpenCl4, OpenCl5, OpenCl6, OpenCl7 };
enum class Centrality { Degree, Eigenvector, Closeness, Betweenness };

/// The defaults are the `default` preset. An empty optional means "auto". Later releases add fields at the end.
struct Settings {         // NOLINT(clang-analyzer-optin.performance.Padding)
    double normalize = 0; ///< the dial, from 0 for UMAP to 1 for t-SNE
    Init init = Init::Auto;
    bool pseudoDistance = true;
    Symmetrize symmetrize = Symmetrize::Mean;
    bool symmetricAttraction = false;
    Scalars scalars = Scalars::Unit;
    Affinity affinity = Affinity::Multiscale;
    NeighborSearch neighborSearch = NeighborSearch::Auto;
    Repulsion repulsion = Repulsion::Auto;
    ScalarSampling scalarSampling = ScalarSampling::Off;
    Update update = Update::Batch;
    Amplify amplify = Amplify::Annealed;
    bool clip = true;
    std::optional<double> exaggeration{};

    Metric metric = Metric::Euclidean;
    int neighbors = 15;
    double perplexity = 30;
    double minDist = 0.1;
    double spread = 1;
    std::optional<int> samples{};
    double theta = 0.5;
    double learningRate = 1;

    Loss loss = Loss::Kl;
    double order = 1;
    Kernel kernel = Kernel::Cauchy;
    double power = 2;
    bool edgeRepulsion = false;
    double smoothing = 0;
    std::optional<double> repulsionWeight{};
    std::optional<int> epochs{};
    int dimensions = 2;
    unsigned seed = 1;
    double anchor = 0;
    std::optional<double> scalarA{};
    std::optional<double> scalarB{};
    bool byRow = false; ///< with `normalize` above 0, each point has a sum of its own
    double tradeoff = 1;
    Centrality centrality = Centrality::Degree;
    double nodeSpacing = 1;
    Device device = Device::Cpu;
    Scale scale = Scale::Auto; ///< in place of the one that the data was given with, unless it is `Auto`
    /// What each column's part of the squared distances is multiplied by. A feature that is not named has 1, and any
    /// other column 0. The columns of an array are called "1", "2" and so on.
    std::map<std::string, double> columnWeights{};
    bool autoAnchor = true;
    std::vector<std::string> batch{}; ///< the columns whose effect is removed
    bool integrate = true;            ///< false leaves their effect in for now. It reads as off while there are none
    double density = 0;
    double unionShare = 1;
    double localConnectivity = 1;
    double perplexityReach = 3; ///< as in Barnes–Hut t-SNE
    std::optional<double> disconnectionDistance{};
    std::optional<double> repulsionCore{};
    std::map<std::string, ColumnScale> columnScales{};
    std::map<std::string, double> missingValues{}; ///< for a column, a value that stands for a gap
    double tie = 1;
    std::string model{}; ///< for the program and the Python package: what texts or pictures go through

    /// A whole method, such as "tsne", "umap", "gdr" or "ws-sne". Throws UsageError for an unknown name.
    static Settings preset(std::string_view name);
    /// By the names and values of the manual, as in set("min-dist", "0.5"). Both throw UsageError.
    void set(std::string_view name, std::string_view value);
    std::string get(std::string_view name) const;
    static std::vector<std::string> names();

    bool operator==(const Settings&) const = default;
};

} // namespace driftmap
