// Measures the hottest kernels on one core, in work for each cycle of its clock.
#include "engine/base/kernels/instruction_set.h"
#include "engine/embedding/forces/barnes_hut.h"
#include "tests/bench/timing.h"
#include "tests/support/fixtures.h"

#include <fmt/format.h>

namespace {

using namespace driftmap;

double clockHertz() {
    constexpr int links = 50'000'000; // of a chain in which each multiplication takes three cycles
    const auto multiply = [] {
        std::uint64_t product = 3;
        for (int link = 0; link < links; ++link) {
            product *= product;
            asm volatile("" : "+r"(product));
        }
    };
    return 3 * links / bestSeconds(multiply);
}

double productRate() {
    const Matrix rows = blobRows(32, 96, 1);
    const Panels panels(rows);
    std::vector<float> sums(24 * panels.padded());
    return 8000.0 * 24 * 32 * 96 / bestSeconds([&] {
               for (int round = 0; round < 8000; ++round)
                   sumAgainstPanels(RowSum::Product, rows.row(0), 24, panels, sums.data());
           });
}

double scanRate() {
    const Matrix rows = blobRows(192, 96, 1);
    const Panels panels(rows);
    const std::vector<Index> all = allIndices(rows.rows());
    std::vector<float> sums(all.size() * Panels::width);
    return 1000.0 * 192 * 32 * 96 / bestSeconds([&] {
               for (int round = 0; round < 1000; ++round)
                   sumAgainstPanel(RowSum::SquaredDifference, rows, all, panels.panel(0), sums.data());
           });
}

/// Reads what attraction reads, and computes nothing.
void fetchEdges(const SlicedEdges& edges, const PackedPoints& points) {
    const auto* positions = reinterpret_cast<const std::uint64_t*>(points.values.data());
    for (std::size_t e = 0; e < edges.targets.size(); e += sliceWidth) {
        asm volatile("" : : "r"(edges.weights[e]));
#pragma GCC unroll 16
        for (std::size_t lane = 0; lane < sliceWidth; ++lane)
            asm volatile("" : : "r"(positions[edges.targets[e + lane]]));
    }
}

} // namespace

int main() {
    const Run run = finishedRun(blobs(60'000, 6, 10), "normalize=on");
    const ThreadScope threads(1);
    const double hertz = clockHertz();
    fmt::print("{} at {:.2f} GHz, in one cycle:\n", instructionSet(), hertz / 1e9);
    fmt::print("products, as in PCA: {:.1f} multiply-adds\n", productRate() / hertz);
    fmt::print("neighbor scan: {:.1f} squared differences\n", scanRate() / hertz);
    const Objective& objective = run.model().objective;
    const LocalEdges& local = *run.model().local;
    const Layout layout = run.layout().select(local.order);
    const BarnesHut kept(layout, {}, objective.repulsion, run.model().estimator.theta);
    const Buffer<Body> bodies = kept.tree().bodies(layout, {});
    fmt::print("repulsion: {:.2f} pairs\n", kept.pairsPerPoint() * double(layout.size()) / hertz /
                                                bestSeconds([&] { kept.sum(objective.repulsion, bodies); }));
    const PackedPoints points(layout);
    const auto rate = [&](const auto& work) { return double(local.edges.targets.size()) / hertz / bestSeconds(work); };
    fmt::print("attraction: {:.2f} edges, where the loads alone allow {:.2f}\n",
               rate([&] { local.sum(objective.attraction, points); }), rate([&] { fetchEdges(local.edges, points); }));
    return 0;
}
