// Times the neighbor search on a file, and checks it against the true neighbors of a sample.
#include "engine/base/core/stopwatch.h"
#include "engine/base/kernels/instruction_set.h"
#include "engine/embedding/quality/evaluator.h"
#include "tests/support/fixtures.h"

#include <fmt/format.h>

using namespace driftmap;

int main(int /*count*/, char** arguments) {
    if (const char* limit = std::getenv("DRIFTMAP_ISA"))
        limitInstructionSet(limit);
    const auto data = std::make_shared<Dataset>(loadDataset(arguments[1], {}));
    const Stopwatch clock;
    const Space space(numbersOf(data), Metric::Euclidean);
    const NeighborLists found = neighborsIn(space, 14, NeighborSearch::Approximate);
    const double seconds = clock.seconds();
    const std::vector<Index> queries = Random(7).sample(data->points(), 1000);
    const NeighborLists truth = neighborsOf(space, queries, 14);
    double recall = 0;
    for (std::size_t q = 0; q < queries.size(); ++q)
        recall += shareAmong(truth.of(q), found.of(queries[q]));
    fmt::print("{:.3f} {:.1f}\n", seconds, 100 * recall / double(queries.size()));
    return 0;
}
