#include "engine/embedding/backends/opencl/device_search.h"

#include "engine/base/core/parallel.h"
#include "opencl_sources.h"

#include <fmt/format.h>

namespace driftmap {

NeighborLists searchOnDevice(OpenClDevice& device, const Matrix& rows, std::span<const Index> points, RowSum sum,
                             std::size_t k, const Progress& progress, std::size_t blockSize) {
    std::size_t side = 8;
    const auto kernel = [&](const char* name) {
        return device.kernel(
            searchSource, fmt::format("-DSIDE={} -DMANHATTAN={}", side, int(sum == RowSum::AbsoluteDifference)), name);
    };
    while (kernel("measure").groupSize(side * side) < side * side)
        side /= 2;
    const OpenClDevice::Launcher measure = kernel("measure");
    const OpenClDevice::Launcher keepNearest = kernel("keepNearest");
    constexpr std::size_t depth = 16; // as in the kernel
    const std::size_t columns = divideUp(rows.columns(), depth) * depth;
    const std::size_t block = divideUp(std::min(blockSize, points.size()), 8 * side) * 8 * side;
    device.requireRoom(sizeof(float) * double(block) * double(2 * columns + block + 2 * k));

    const auto sizeOf = [&](std::size_t first) { return std::min(block, points.size() - first); };
    const auto uploaded = [&](std::size_t first) {
        Matrix padded(block, columns);
        for (std::size_t r = 0; r < sizeOf(first); ++r)
            std::copy_n(rows.row(points[first + r]), rows.columns(), padded.row(r));
        return device.upload(padded.values());
    };
    const DeviceMemory distances = device.allocate(block * block * sizeof(float));
    const DeviceMemory nearest = device.allocate(block * k * sizeof(float));
    const DeviceMemory indices = device.allocate(block * k * sizeof(Index));
    NeighborLists lists(rows.rows(), k);
    NeighborLists found(block, k);
    for (std::size_t first = 0; first < points.size(); first += block) {
        const DeviceMemory queries = uploaded(first);
        for (std::size_t other = 0; other < points.size(); other += block) {
            progress.report((double(first) + double(other) * double(sizeOf(first)) / double(points.size())) /
                            double(points.size()));
            const DeviceMemory candidates = uploaded(other);
            device.finish(); // so that blocks do not pile up on the device
            measure(block * block / 64, side * side, queries, candidates, cl_uint(columns), cl_uint(block), distances);
            keepNearest(block, keepNearest.groupSize(), distances, cl_uint(block), cl_uint(first), cl_uint(other),
                        cl_uint(sizeOf(other)), cl_uint(k), nearest, indices);
        }
        device.download(nearest, found.distances.data(), block * k * sizeof(float));
        device.download(indices, found.indices.data(), block * k * sizeof(Index));
        for (std::size_t q = 0; q < sizeOf(first); ++q) {
            for (std::size_t rank = 0; rank < k; ++rank) {
                const Index neighbor = found.indices[rank * block + q];
                if (neighbor >= points.size() || neighbor == first + q) {
                    device.failed = true;
                    throw DeviceError("The device gave neighbors that cannot be right.");
                }
                lists.indices[points[first + q] * k + rank] = points[neighbor];
                lists.distances[points[first + q] * k + rank] = found.distances[rank * block + q];
            }
        }
    }
    return lists;
}

} // namespace driftmap
