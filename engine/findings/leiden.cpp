#include "engine/findings/leiden.h"

#include "engine/core/error.h"

#include <algorithm>
#include <igraph.h>
#include <mutex>
#include <span>

namespace driftmap {
namespace {

/// Holds one of igraph's values, which `make` initializes.
template <typename Value, void (*destroy)(Value*)>
class IgraphValue {
public:
    template <typename Make>
    explicit IgraphValue(const Make& make) {
        require(make(&value_));
    }
    IgraphValue(const IgraphValue&) = delete;
    IgraphValue& operator=(const IgraphValue&) = delete;
    ~IgraphValue() { destroy(&value_); }
    Value* get() { return &value_; }

    static void require(igraph_error_t status) {
        if (status == IGRAPH_ENOMEM)
            throw std::bad_alloc();
        if (status != IGRAPH_SUCCESS)
            throw InputError(std::string("No clusters were found: ") + igraph_strerror(status) + '.');
    }

private:
    Value value_{};
};
using IgraphGraph = IgraphValue<igraph_t, igraph_destroy>;
using IgraphIntegers = IgraphValue<igraph_vector_int_t, igraph_vector_int_destroy>;
using IgraphReals = IgraphValue<igraph_vector_t, igraph_vector_destroy>;

std::vector<Index> numberedBySize(std::span<const igraph_integer_t> membership) {
    std::vector<std::size_t> sizes(membership.size());
    for (const igraph_integer_t c : membership)
        ++sizes[std::size_t(c)];
    std::vector<Index> order = allIndices(sizes.size());
    std::ranges::stable_sort(order, std::greater(), [&](Index c) { return sizes[c]; });
    const std::vector<Index> ranks = inversePermutation(order);
    std::vector<Index> numbers(membership.size());
    std::ranges::transform(membership, numbers.begin(), [&](igraph_integer_t c) { return ranks[std::size_t(c)]; });
    return numbers;
}

} // namespace

std::vector<Index> leidenCommunities(const Graph& graph, double resolution, std::uint64_t seed,
                                     const Progress& progress) {
    if (graph.targets.empty())
        return allIndices(graph.size());
    static std::mutex mutex; // Debian's igraph keeps its errors and its random numbers in globals
    const std::scoped_lock lock(mutex);
    progress.check();
    igraph_set_error_handler(igraph_error_handler_ignore);
    igraph_rng_seed(igraph_rng_default(), seed);

    const auto nodes = igraph_integer_t(graph.size());
    const auto entries = igraph_integer_t(graph.targets.size());
    // The refinement's randomness is on the scale of the weights.
    const double mean = std::accumulate(graph.weights.begin(), graph.weights.end(), 0.0) / double(entries);
    IgraphReals weights([&](auto* made) { return igraph_vector_init(made, entries); });
    IgraphReals degrees([&](auto* made) { return igraph_vector_init(made, nodes); });
    IgraphGraph network([&](igraph_t* made) {
        IgraphIntegers ends([&](auto* list) { return igraph_vector_int_init(list, 2 * entries); });
        igraph_integer_t edges = 0;
        for (Index i = 0; i < graph.size(); ++i) {
            for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e) {
                VECTOR(*degrees.get())[i] += graph.weights[e] / mean;
                if (graph.targets[e] <= i)
                    continue;
                VECTOR(*ends.get())[2 * edges] = i;
                VECTOR(*ends.get())[2 * edges + 1] = graph.targets[e];
                VECTOR(*weights.get())[edges++] = graph.weights[e] / mean;
            }
        }
        igraph_vector_int_resize(ends.get(), 2 * edges);
        igraph_vector_resize(weights.get(), edges);
        return igraph_create(made, ends.get(), nodes, false);
    });

    IgraphIntegers membership([&](auto* made) { return igraph_vector_int_init(made, nodes); });
    // Passes after the second gain little, and are made only where they are cheap.
    const int passes = int(std::clamp<igraph_integer_t>(2'000'000 / entries, 2, 10));
    constexpr double randomness = 0.01; // the paper's
    for (int pass = 0; pass < passes; ++pass) {
        progress.report(double(pass) / passes);
        igraph_integer_t count = 0;
        IgraphGraph::require(igraph_community_leiden(network.get(), weights.get(), degrees.get(),
                                                     resolution / double(entries), randomness, pass > 0, 1,
                                                     membership.get(), &count, nullptr));
    }
    return numberedBySize({VECTOR(*membership.get()), graph.size()});
}

} // namespace driftmap
