// Times each stage on all cores and on a device: device_bench ROWS COLUMNS [FOLDER], or device_bench FILE.f32 COLUMNS.
// Into the folder go the generated rows and the maps, as raw floats, for device_peers.py.
#include "engine/base/core/stopwatch.h"
#include "engine/embedding/api/inner.h"
#include "engine/embedding/backends/opencl/device.h"
#include "engine/embedding/prepare/pca.h"
#include "engine/embedding/quality/evaluator.h"

#include <filesystem>
#include <fmt/format.h>
#include <fstream>

namespace {

using namespace driftmap;

/// Overlapping groups in 16 dimensions, seen through random columns with a little noise.
Matrix generated(std::size_t rows, std::size_t columns) {
    constexpr std::size_t hidden = 16;
    const auto normals = [](std::size_t count, std::uint64_t seed) {
        Matrix drawn(count, hidden);
        std::ranges::generate(drawn.values(), [random = Random(seed)]() mutable { return random.normal(); });
        return drawn;
    };
    const Matrix centers = normals(20, 1);
    Matrix points = normals(rows, 2);
    for (std::size_t i = 0; i < rows; ++i)
        std::transform(points.row(i), points.row(i + 1), centers.row(i % centers.rows()), points.row(i), std::plus());
    Matrix seen = multiply(points, normals(columns, 3));
    parallelEach(rows, [&](std::size_t i) {
        for (Random random(4, i); float& value : std::span(seen.row(i), columns))
            value += float(random.uniform());
    });
    return seen;
}

Matrix readRaw(const std::string& path, std::size_t columns) {
    Matrix rows(std::filesystem::file_size(path) / sizeof(float) / columns, columns);
    std::ifstream(path, std::ios::binary)
        .read(reinterpret_cast<char*>(rows.row(0)), std::streamsize(rows.values().size_bytes()));
    return rows;
}

void writeRaw(const std::filesystem::path& path, std::span<const float> values) {
    std::ofstream(path, std::ios::binary)
        .write(reinterpret_cast<const char*>(values.data()), std::streamsize(values.size_bytes()));
}

double recallOfSearch(const Stages& stages) {
    const NeighborLists& found = stages.neighbors()->lists;
    const std::vector<Index> queries = Random(7).sample(found.size(), 500);
    const NeighborLists truth = neighborsOf(*stages.space(), queries, found.k);
    double recall = 0;
    for (std::size_t q = 0; q < queries.size(); ++q)
        recall += shareAmong(truth.of(q), found.of(queries[q]));
    return 100 * recall / double(queries.size());
}

Embedding timedMap(const Matrix& rows, Device device, double normalize, int threads) {
    Settings settings;
    settings.device = device;
    settings.normalize = normalize;
    const ThreadScope scope(threads);
    const Stopwatch clock;
    Embedding map(Data::borrowed(rows.values(), rows.columns(), std::make_shared<int>()), settings, threads);
    map.finish();
    const double seconds = clock.seconds();
    const Run& run = Inner::runOf(map);
    fmt::print("{:8} {:3} {:8.3f} s:", device == Device::Cpu ? fmt::format("cpu x {}", threads) : "device",
               normalize > 0 ? "on" : "off", seconds);
    for (const auto& [stage, spent] : run.stages().timings.seconds)
        fmt::print(" {} {:.3f}", stage, spent);
    fmt::print(", {:.1f}% of the neighbors found\n", recallOfSearch(run.stages()));
    for (const Message& note : map.notes())
        if (note.text.find("CPU") != std::string::npos)
            fmt::print("  {}\n", note.text);
    std::fflush(stdout);
    return map;
}

void compare(const Matrix& rows, const std::filesystem::path& folder) {
    const std::shared_ptr<OpenClDevice> device = OpenClDevice::open(Device::OpenCl); // so that it stays warm
    const int cores = defaultThreadCount();
    fmt::print("{} x {}, on {}\nWarming up:\n", rows.rows(), rows.columns(), device->description());
    const Matrix few = rows.selectRows(Random(0).sample(rows.rows(), 9000));
    for (const double normalize : {0, 1})
        timedMap(few, Device::OpenCl, normalize, cores);
    fmt::print("Measuring:\n");
    for (int threads = 1; threads < cores; threads *= 2)
        timedMap(rows, Device::Cpu, 0, threads);
    for (const double normalize : {0, 1}) {
        for (const Device where : {Device::Cpu, Device::OpenCl}) {
            const Embedding map = timedMap(rows, where, normalize, cores);
            if (!folder.empty())
                writeRaw(folder / fmt::format("{}-{}.map", where == Device::Cpu ? "cpu" : "device",
                                              normalize > 0 ? "on" : "off"),
                         map.coordinates());
        }
    }
    if (!folder.empty())
        writeRaw(folder / "rows.f32", rows.values());
}

} // namespace

int main(int count, char** arguments) try {
    if (count < 3)
        return 2;
    const std::string source = arguments[1];
    const std::size_t columns = std::stoul(arguments[2]);
    compare(source.ends_with(".f32") ? readRaw(source, columns) : generated(std::stoul(source), columns),
            count > 3 ? arguments[3] : "");
    return 0;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
