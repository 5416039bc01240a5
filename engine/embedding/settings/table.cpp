#include "engine/embedding/settings/table.h"

#include "engine/base/core/error.h"
#include "engine/base/core/layout.h"
#include "engine/base/core/text.h"
#include "engine/embedding/settings/batch_columns.h"
#include "engine/embedding/settings/per_column.h"

#include <cmath>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

template <auto Member>
Field field() {
    using Stored = std::remove_cvref_t<decltype(Settings().*Member)>;
    if constexpr (requires { typename Stored::value_type; }) {
        using Value = typename Stored::value_type;
        return {[](const Settings& s) {
                    // NaN stands for auto, so one that a program has put there must come out as something invalid.
                    const Stored& value = s.*Member;
                    return !value ? std::nan("") : std::isnan(double(*value)) ? INFINITY : double(*value);
                },
                [](Settings& s, double v) { s.*Member = std::isnan(v) ? Stored() : Stored(Value(v)); },
                std::is_integral_v<Value>, true};
    } else {
        using Number = std::conditional_t<std::is_enum_v<Stored>, int, Stored>;
        return {[](const Settings& s) { return double(Number(s.*Member)); },
                [](Settings& s, double v) { s.*Member = Stored(Number(v)); }, std::is_integral_v<Number>, false};
    }
}

/// Off, on, by row or between the first two, over two fields. Beyond the dial's end it reads as something invalid.
const Field normalization{[](const Settings& s) {
                              return s.normalize > 1 ? 3 : s.byRow && s.normalize > 0 ? 2 : s.normalize;
                          },
                          [](Settings& s, double v) {
                              s.normalize = std::min(v, 1.0);
                              s.byRow = v > 1;
                          },
                          false, false};

std::string modelText(const Settings& settings) {
    return settings.model.empty() ? "none" : settings.model;
}

const ListField modelField{
    modelText,
    [](Settings& settings, std::string_view text) { settings.model = text == "none" || text == "auto" ? "" : text; },
    [](const Settings&, const Settings& after) { return modelText(after); }, "NAME|FOLDER|none"};

} // namespace

std::span<const Setting> settingsTable() {
    // clang-format off
    static const std::vector<Setting> table{
        {.name = "normalize", .title = "Normalization",
         .help = "On, similarities are divided by their sum, so repulsion grows until it balances attraction and the "
                 "points fill a disc, as in t-SNE. Off, repulsion has a fixed weight and groups draw apart into "
                 "islands, as in UMAP. A number from 0 to 1 lies between the two. Row gives each point a sum of its "
                 "own, as in the first SNE.",
         .field = normalization, .stage = Stage::Forces, .section = Section::Difference,
         .choices = {"off", "on", "row"}, .tsne = "on", .umap = "off", .blends = true},
        {.name = "init", .title = "Start",
         .help = "Where the points begin: at random, on the principal components, or on the neighbor graph's smoothest "
                 "eigenvectors. It decides where groups end up relative to each other. Changing it restarts the points. "
                 "Auto is the broad shape of a table, or PCA if it is large, and spectral for a graph.",
         .field = field<&Settings::init>(), .stage = Stage::Start, .section = Section::Difference,
         .choices = {"random", "pca", "spectral", "auto"}, .tsne = "random", .umap = "spectral"},
        {.name = "pseudo-distance", .title = "Pseudo-distance",
         .help = "On, each row's distances are measured from its nearest neighbor, which then counts in full however "
                 "far away it is.",
         .field = field<&Settings::pseudoDistance>(), .stage = Stage::Affinities, .section = Section::Difference,
         .choices = {"off", "on"}, .tsne = "off", .umap = "on", .needs = {{"affinity", {"gaussian", "exponential", "multiscale"}}}},
        {.name = "symmetrize", .title = "Symmetrize",
         .help = "Two rows may rate each other differently. Mean takes the average. Fuzzy makes the edge strong if "
                 "either finds it so.",
         .field = field<&Settings::symmetrize>(), .stage = Stage::Affinities, .section = Section::Difference,
         .choices = {"mean", "fuzzy"}, .tsne = "mean", .umap = "fuzzy"},
        {.name = "symmetric-attraction", .title = "Symmetric attraction",
         .help = "On, an edge that attracts a point to its neighbor also moves the neighbor. Attraction doubles, and "
                 "groups tighten.",
         .field = field<&Settings::symmetricAttraction>(), .stage = Stage::Forces, .section = Section::Difference,
         .choices = {"off", "on"}, .tsne = "off", .umap = "on"},
        {.name = "scalars", .title = "Scalars a, b",
         .help = "Similarity in the map falls with distance d as 1/(1 + a d^2b). Unit sets a and b to 1. Fitted "
                 "derives them from min-dist and spread.",
         .field = field<&Settings::scalars>(), .stage = Stage::Forces, .section = Section::Difference,
         .choices = {"unit", "fitted"}, .tsne = "unit", .umap = "fitted", .needs = {{"kernel", {"cauchy"}}}},
        {.name = "affinity", .title = "Affinity",
         .help = "How a distance between rows becomes an affinity: by a Gaussian whose width comes from the "
                 "perplexity, or by an exponential over a fixed number of neighbors. Uniform weighs those alike. "
                 "Multiscale is exponential, with weak edges to farther neighbors too in a table of up to some 30,000 rows.",
         .field = field<&Settings::affinity>(), .stage = Stage::Affinities, .section = Section::Difference,
         .choices = {"gaussian", "uniform", "exponential", "multiscale"}, .tsne = "gaussian", .umap = "exponential"},
        {.name = "neighbor-search", .title = "Neighbor search",
         .help = "Exact compares every pair of rows. Approximate looks only where neighbors are likely, and finds "
                 "about 95% of them. Auto is exact where that is quick, and also links groups of near-copies.",
         .field = field<&Settings::neighborSearch>(), .stage = Stage::Neighbors, .section = Section::Difference,
         .choices = {"exact", "approximate", "auto"}, .tsne = "exact", .umap = "approximate"},
        {.name = "repulsion", .title = "Repulsion",
         .help = "Every point repels every other. Barnes-Hut sums distant points as one. Exact sums all pairs, which "
                 "is slow on large data. Sampled takes a few at random and scales them up. Auto is a coarse "
                 "Barnes-Hut, which has no noise and so needs few epochs.",
         .field = field<&Settings::repulsion>(), .stage = Stage::Forces, .section = Section::Difference,
         .choices = {"barnes-hut", "exact", "sampled", "auto"}, .tsne = "barnes-hut", .umap = "sampled"},
        {.name = "scalar-sampling", .title = "Scalar sampling",
         .help = "Off, every edge attracts in every epoch, in proportion to its weight. On, weak edges attract as hard "
                 "but less often. Both makes them attract less hard and less often, as accelerated GDR does.",
         .field = field<&Settings::scalarSampling>(), .stage = Stage::Forces, .section = Section::Difference,
         .choices = {"off", "both", "on"}, .tsne = "off", .umap = "on"},
        {.name = "update", .title = "Update",
         .help = "Batch adds up all forces and then moves the points. Immediate moves a point after each pair's "
                 "attraction or repulsion.",
         .field = field<&Settings::update>(), .stage = Stage::Forces, .section = Section::Difference,
         .choices = {"batch", "immediate"}, .tsne = "batch", .umap = "immediate"},
        {.name = "amplify", .title = "Amplify",
         .help = "On uses gains and momentum at a constant rate. Off takes plain steps that shrink to nothing. Annealed "
                 "has momentum and shrinking steps, sized for each point. Gdr is the rule that GDR's authors use. "
                 "Spectral moves linked points together, and needs fewer but slower epochs.",
         .field = field<&Settings::amplify>(), .stage = Stage::Forces, .section = Section::Difference,
         .choices = {"on", "gdr", "annealed", "off", "spectral"}, .tsne = "on", .umap = "off"},
        {.name = "clip", .title = "Clip",
         .help = "On, a very large force is cut down before it moves a point.",
         .field = field<&Settings::clip>(), .stage = Stage::Forces, .section = Section::Difference,
         .choices = {"off", "on"}, .tsne = "off", .umap = "on"},
        {.name = "exaggeration", .title = "Exaggeration",
         .help = "Attraction is this many times stronger early in the run, so that groups form before they spread out. "
                 "Changing it starts that early period again.",
         .field = field<&Settings::exaggeration>(), .stage = Stage::Forces, .section = Section::Difference,
         .minimum = 1, .maximum = 100, .tsne = "12", .umap = "1"},

        {.name = "anchor", .title = "Anchor",
         .help = "Ties the map to the data's broad shape. 1 keeps most of that shape and nearly all neighbors. "
                 "It adds to what auto-anchor chooses.",
         .field = field<&Settings::anchor>(), .stage = Stage::Forces, .section = Section::Number,
         .minimum = 0, .maximum = 10},
        {.name = "auto-anchor", .title = "Auto anchor",
         .help = "On, a table's broad shape is found from its distances, and the map is tied to it as firmly as a flat "
                 "picture can show it. Off, the shape is the principal components', and only anchor ties the map to it.",
         .field = field<&Settings::autoAnchor>(), .stage = Stage::Forces, .section = Section::Number,
         .choices = {"off", "on"}},
        {.name = "tie", .title = "Tie",
         .help = "How firmly rows whose neighbors stay keep their places, when the data changes or from one time to "
                 "the next. At 0 they only start there.",
         .field = field<&Settings::tie>(), .stage = Stage::Forces, .section = Section::Number,
         .minimum = 0, .maximum = 100},
        {.name = "density", .title = "Density",
         .help = "Keeps sparse groups large and dense ones small, as densMAP does, whose usual weight is 2. At 0 a "
                 "group's size in the map says nothing about its spread in the data.",
         .field = field<&Settings::density>(), .stage = Stage::Forces, .section = Section::Number,
         .minimum = 0, .maximum = 10},
        {.name = "tradeoff", .title = "Tradeoff",
         .help = "NeRV's kappa. At 1 only missed neighbors cost anything, and at 0 only false ones. Lower makes a map "
                 "more trustworthy, and less continuous.",
         .field = field<&Settings::tradeoff>(), .stage = Stage::Forces, .section = Section::Number,
         .minimum = 0, .maximum = 1, .needs = {{"normalize", {"row"}}}},
        {.name = "metric", .title = "Metric",
         .help = "How the distance between two rows is measured. Cosine ignores a row's length, and correlation its "
                 "mean as well. Jaccard compares the sets of features that are not zero, and is the default for fingerprints. "
                 "Hellinger takes each row as shares of a whole, such as counts of words.",
         .field = field<&Settings::metric>(), .stage = Stage::Space, .section = Section::Number,
         .choices = {"euclidean", "cosine", "correlation", "manhattan", "jaccard", "hellinger"}},
        {.name = "scale", .title = "Scaling",
         .help = "What is done to the columns of numbers. Robust keeps any one of them from deciding the map. "
                 "Standard gives each mean 0 and variance 1, log1p takes ln(1 + value), and arcsinh is for cytometry. "
                 "Auto is what the data was opened with.",
         .field = field<&Settings::scale>(), .stage = Stage::Preparation, .section = Section::Number,
         .choices = {"auto", "none", "standard", "log1p", "arcsinh", "robust"}},
        {.name = "column-scale", .title = "Column scale",
         .help = "Overrules what is done to one column. Linear keeps its values in proportion, far ones and wide steps "
                 "included. Log takes a logarithm, and rank keeps only their order. Repeatable.",
         .stage = Stage::Preparation, .section = Section::Number, .list = &columnScalesField},
        {.name = "missing-values", .title = "Missing values",
         .help = "As NAME=NUMBER: in this column, the number stands for a gap.",
         .stage = Stage::Preparation, .section = Section::Number, .list = &missingValuesField},
        {.name = "column-weight", .title = "Column weight",
         .help = "As NAME=W: the column counts W times in the squared distances. 0 takes it out, and 1 is the default "
                 "for a feature. A label with a weight enters. NAME may be a vector, or a series such as px*. Repeatable.",
         .stage = Stage::Preparation, .section = Section::Number, .list = &columnWeightsField},
        {.name = "model", .title = "Model",
         .help = "Texts or pictures go through this model in ONNX form, and are compared by what they mean or show. A "
                 "name, such as Xenova/all-MiniLM-L6-v2 for texts or Xenova/dinov2-small for pictures, is downloaded "
                 "from the Hugging Face hub once. With none they are compared by their words or pixels.",
         .stage = Stage::Preparation, .section = Section::Number, .list = &modelField},
        {.name = "batch", .title = "Remove the effect of",
         .help = "Columns such as a sample, a donor or a site, whose effect is taken out of the principal components by "
                 "Harmony's method. Colors, markers and exports keep the file's own values.",
         .stage = Stage::Preparation, .section = Section::Number, .list = &batchField},
        {.name = "integrate", .title = "Integrate",
         .help = "Whether the effect of the batch is removed at present. Naming a batch turns it on.",
         .field = integrateField, .stage = Stage::Preparation, .section = Section::Number, .choices = {"off", "on"}},
        {.name = "neighbors", .title = "Neighbors",
         .help = "How many rows, itself included, each row has edges to. More shows the broad shape, fewer the "
                 "detail.",
         .field = field<&Settings::neighbors>(), .stage = Stage::Affinities, .section = Section::Number,
         .minimum = 2, .maximum = 500, .needs = {{"affinity", {"exponential", "uniform", "multiscale"}}}},
        {.name = "perplexity", .title = "Perplexity",
         .help = "The effective number of neighbors of each row. More shows the broad shape, fewer the detail.",
         .field = field<&Settings::perplexity>(), .stage = Stage::Affinities, .section = Section::Number,
         .minimum = 1, .maximum = 5000, .needs = {{"affinity", {"gaussian"}}}},
        {.name = "min-dist", .title = "Min-dist",
         .help = "Points closer than this in the map count as fully similar. Smaller packs groups more tightly.",
         .field = field<&Settings::minDist>(), .stage = Stage::Forces, .section = Section::Number,
         .minimum = 0, .maximum = 10, .needs = {{"scalars", {"fitted"}}, {"kernel", {"cauchy"}}}},
        {.name = "spread", .title = "Spread",
         .help = "The distance in the map over which similarity fades beyond min-dist.",
         .field = field<&Settings::spread>(), .stage = Stage::Forces, .section = Section::Number,
         .minimum = 0.1, .maximum = 10, .needs = {{"scalars", {"fitted"}}, {"kernel", {"cauchy"}}}},
        {.name = "samples", .title = "Samples",
         .help = "Negative samples: how many random points repel for each edge that attracts. More means less noise, "
                 "not more repulsion. Under sampled repulsion, auto takes a growing block for each point.",
         .field = field<&Settings::samples>(), .stage = Stage::Forces, .section = Section::Number,
         .minimum = 1, .maximum = 200, .needs = {{"repulsion", {"sampled", "auto"}}}},
        {.name = "theta", .title = "Theta",
         .help = "Points are summed as one if their extent is below theta times their distance. 0 is exact.",
         .field = field<&Settings::theta>(), .stage = Stage::Forces, .section = Section::Number,
         .minimum = 0, .maximum = 2, .needs = {{"repulsion", {"barnes-hut"}}}},
        {.name = "learning-rate", .title = "Learning rate",
         .help = "The size of the steps, as a multiple of the one that suits the chosen update rule. It is kept "
                 "within the range in which that rule is safe, with a note.",
         .field = field<&Settings::learningRate>(), .stage = Stage::Forces, .section = Section::Number,
         .minimum = 0.001, .maximum = 1000},

        {.name = "loss", .title = "Loss",
         .help = "What is minimized. Kl is the Kullback-Leibler divergence, or UMAP's cross-entropy while normalization "
                 "is off. Frobenius is the sum of squared differences. Alpha and beta are whole families, which "
                 "normalizing turns into the Rényi and the gamma divergences.",
         .field = field<&Settings::loss>(), .stage = Stage::Forces, .section = Section::Advanced,
         .choices = {"kl", "frobenius", "alpha", "beta"}, .needs = {{"normalize", {"off", "on"}}}},
        {.name = "order", .title = "Order",
         .help = "Which member of the family. 1 is Kullback-Leibler. For beta, 2 is Frobenius and 0 is Itakura-Saito. "
                 "A lower beta or a higher alpha cares more about keeping neighbors together.",
         .field = field<&Settings::order>(), .stage = Stage::Forces, .section = Section::Advanced,
         .minimum = 0, .maximum = 2, .needs = {{"loss", {"alpha", "beta"}}, {"normalize", {"off", "on"}}}},
        {.name = "kernel", .title = "Kernel",
         .help = "How similarity in the map falls with distance d: as 1/(1 + d^2), as exp(-d^2), or as a power of d.",
         .field = field<&Settings::kernel>(), .stage = Stage::Forces, .section = Section::Advanced,
         .choices = {"cauchy", "gaussian", "power"}},
        {.name = "power", .title = "Power",
         .help = "The power kernel is 1/d to this power: 1 in LinLog, and 2 in QuadLog.",
         .field = field<&Settings::power>(), .stage = Stage::Forces, .section = Section::Advanced,
         .minimum = 0.5, .maximum = 2, .needs = {{"kernel", {"power"}}}},
        {.name = "scalar-a", .title = "Scalar a",
         .help = "The kernel's a, in place of the one that is fitted to min-dist and spread.",
         .field = field<&Settings::scalarA>(), .stage = Stage::Forces, .section = Section::Advanced,
         .minimum = 1e-3, .maximum = 1000, .needs = {{"scalars", {"fitted"}}, {"kernel", {"cauchy"}}}},
        {.name = "scalar-b", .title = "Scalar b",
         .help = "The kernel's b, in place of the one that is fitted to min-dist and spread.",
         .field = field<&Settings::scalarB>(), .stage = Stage::Forces, .section = Section::Advanced,
         .minimum = 0.1, .maximum = 3, .needs = {{"scalars", {"fitted"}}, {"kernel", {"cauchy"}}}},
        {.name = "union-share", .title = "Union share",
         .help = "At 1 an edge is strong if either row finds it so, and at 0 only if both do, which sets outliers free.",
         .field = field<&Settings::unionShare>(), .stage = Stage::Affinities, .section = Section::Advanced,
         .minimum = 0, .maximum = 1, .needs = {{"symmetrize", {"fuzzy"}}}},
        {.name = "local-connectivity", .title = "Local connectivity",
         .help = "How many of a row's nearest neighbors count in full under the pseudo-distance.",
         .field = field<&Settings::localConnectivity>(), .stage = Stage::Affinities, .section = Section::Advanced,
         .minimum = 0, .maximum = 500, .needs = {{"pseudo-distance", {"on"}}}},
        {.name = "perplexity-reach", .title = "Perplexity's reach",
         .help = "Each row has edges to this many times perplexity others. If there are too few, perplexity is lowered.",
         .field = field<&Settings::perplexityReach>(), .stage = Stage::Affinities, .section = Section::Advanced,
         .minimum = 1, .maximum = 10, .needs = {{"affinity", {"gaussian"}}}},
        {.name = "disconnection-distance", .title = "Disconnect at",
         .help = "Rows that are at least this far apart are never neighbors. Auto sets no limit.",
         .field = field<&Settings::disconnectionDistance>(), .stage = Stage::Affinities, .section = Section::Advanced,
         .minimum = 1e-9, .maximum = 1e9},
        {.name = "edge-repulsion", .title = "Edge repulsion",
         .help = "On, points repel in proportion to their degrees, so that hubs spread out instead of crowding the middle.",
         .field = field<&Settings::edgeRepulsion>(), .stage = Stage::Forces, .section = Section::Advanced,
         .choices = {"off", "on"}},
        {.name = "centrality", .title = "Centrality",
         .help = "What makes a point important under edge repulsion: its edges, its important neighbors, being few "
                 "hops from all others, or lying on the shortest paths between them.",
         .field = field<&Settings::centrality>(), .stage = Stage::Forces, .section = Section::Advanced,
         .choices = {"degree", "eigenvector", "closeness", "betweenness"}, .needs = {{"edge-repulsion", {"on"}}}},
        {.name = "node-spacing", .title = "Node spacing",
         .help = "A network's nodes that end on top of each other are moved apart. 1 leaves room to see each, and 0 "
                 "leaves them where the forces put them.",
         .field = field<&Settings::nodeSpacing>(), .stage = Stage::Forces, .section = Section::Advanced,
         .minimum = 0, .maximum = 3},
        {.name = "smoothing", .title = "Smoothing",
         .help = "Joins each point to all that a random walk from it reaches. This is the walk's chance of going on.",
         .field = field<&Settings::smoothing>(), .stage = Stage::Forces, .section = Section::Advanced,
         .minimum = 0, .maximum = 0.999,
         .needs = {{"update", {"batch"}}, {"scalar-sampling", {"off"}}, {"kernel", {"gaussian", "power"}}}},
        {.name = "repulsion-weight", .title = "Repulsion weight",
         .help = "How many random points repel a point for each unit of its edges' weight, while normalization is off.",
         .field = field<&Settings::repulsionWeight>(), .stage = Stage::Forces, .section = Section::Advanced,
         .minimum = 1e-6, .maximum = 1e6, .needs = {{"normalize", {"off"}}}},
        {.name = "repulsion-core", .title = "Repulsion core",
         .help = "How soft repulsion is between near points, while normalization is off. At 0 it is UMAP's, which spaces "
                 "them evenly. A softer one lets them gather in strings and grains.",
         .field = field<&Settings::repulsionCore>(), .stage = Stage::Forces, .section = Section::Advanced,
         .minimum = 0, .maximum = 0.99, .needs = {{"normalize", {"off"}}, {"loss", {"kl"}}, {"kernel", {"cauchy"}}}},

        {.name = "epochs", .title = "Epochs",
         .help = "The exact length of the run. With auto it picks its own, and goes on after a change until it has "
                 "settled.",
         .field = field<&Settings::epochs>(), .stage = Stage::Schedule, .section = Section::Advanced,
         .minimum = 0, .maximum = 1'000'000},
        {.name = "device", .title = "Device",
         .help = "Where the search and the epochs run. Opencl is the first GPU. The run goes on on the CPU, with a "
                 "note, if the device fails or cannot carry a setting.",
         .field = field<&Settings::device>(), .stage = Stage::Schedule, .section = Section::Advanced,
         .choices = {"cpu", "opencl", "opencl:0", "opencl:1", "opencl:2", "opencl:3", "opencl:4", "opencl:5", "opencl:6",
                     "opencl:7"}},
        {.name = "dimensions", .title = "Dimensions", .help = "2 is a flat map, and 3 one in space. Other numbers cannot be drawn, and are for clustering and the like.",
         .field = field<&Settings::dimensions>(), .stage = Stage::Run, .section = Section::Advanced,
         .minimum = 1, .maximum = mostDimensions},
        {.name = "seed", .title = "Seed",
         .help = "Starts all randomness. The same data, seed and changes give the same map to the last digit.",
         .field = field<&Settings::seed>(), .stage = Stage::Run, .section = Section::Advanced,
         .minimum = 0, .maximum = 4'294'967'295},
    };
    // clang-format on
    return table;
}

const Setting& findSetting(std::string_view name) {
    std::vector<std::string_view> names;
    for (const Setting& setting : settingsTable()) {
        if (setting.name == name)
            return setting;
        names.push_back(setting.name);
    }
    throw UsageError(fmt::format("There is no setting {}. There are: {}.", excerpt(name), fmt::join(names, ", ")));
}

std::vector<const Setting*> differences(Settings a, const Settings& b) {
    std::vector<const Setting*> result;
    for (const Setting& setting : settingsTable()) {
        if (setting.text(a) != setting.text(b)) {
            result.push_back(&setting);
            if (setting.list == &batchField) // which integrate follows
                a.batch = b.batch;
        }
    }
    return result;
}

} // namespace driftmap
