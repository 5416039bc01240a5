// Measures the hottest kernels on one core, in work for each cycle of its clock.
#include "engine/forces/attraction.h"
#include "engine/forces/repulsion.h"
#include "engine/kernels/instruction_set.h"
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

double scanRate() {
    const Matrix rows = blobRows(256, 96, 1);
    const Panels panels(rows);
    std::vector<float> sums(24 * panels.padded());
    const auto scan = [&] {
        for (int round = 0; round < 1000; ++round)
            sumAgainstPanels(RowSum::Product, rows.row(0), 24, panels, sums.data());
    };
    return 1000.0 * 24 * 256 * 96 / bestSeconds(scan);
}

/// Reads what attraction reads, and computes nothing.
void fetchEdges(const Graph& edges, const PackedPoints& points) {
    const auto* positions = reinterpret_cast<const std::uint64_t*>(points.values.data());
    const float* weight = edges.weights.data();
    for (const Index *target = edges.targets.data(), *end = target + edges.targets.size(); target != end; ++target)
        asm volatile("" : : "r"(positions[*target]), "r"(*weight++));
}

} // namespace

int main() {
    const Run run = finishedRun(blobs(60'000, 6, 10), "epochs=1");
    const ThreadScope threads(1);
    const double hertz = clockHertz();
    fmt::print("{} at {:.2f} GHz, in one cycle:\n", instructionSet(), hertz / 1e9);
    fmt::print("neighbor scan: {:.1f} multiply-adds\n", scanRate() / hertz);

    const double pairs = double(run.layout().size()) * (2048 + Group::capacity);
    fmt::print("repulsion: {:.2f} pairs\n",
               pairs / hertz / bestSeconds([&] { sampleRepulsion(run.model(), run.layout(), 2048, 1); }));

    const Graph& edges = *run.model().edges;
    const PackedPoints points(run.layout());
    const auto rate = [&](const auto& work) { return double(edges.targets.size()) / hertz / bestSeconds(work); };
    fmt::print("attraction: {:.2f} edges, where the loads alone allow {:.2f}\n",
               rate([&] { sumAttraction(run.model(), run.layout()); }), rate([&] { fetchEdges(edges, points); }));
    return 0;
}
