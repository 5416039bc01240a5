#include "engine/embedding/backends/opencl/device_search.h"

#include "engine/embedding/backends/opencl/device_sort.h"
#include "opencl_sources.h"

#include <bit>
#include <fmt/format.h>

namespace driftmap {

namespace {

class DeviceSearch {
public:
    DeviceSearch(OpenClDevice& device, const SearchTask& task, std::size_t listLength)
        : device_(device), task_(task), columns_(cl_uint(task.rows.columns())), k_(cl_uint(task.k)),
          length_(cl_uint(listLength)), order_(device, task.points.size()) {
        const std::size_t rows = task.rows.rows();
        deviceCount(rows * std::max(listLength, 2 * tuning::deviceBreadth));
        device.requireRoom(double(rows) *
                           double(4 * task.rows.columns() + 8 * listLength + 24 * tuning::deviceBreadth));
        while (kernel("joinTiles").groupSize(side_ * side_) < side_ * side_)
            side_ /= 2;
        rows_ = device.upload(task.rows.values());
        lists_ = device.allocate(rows * listLength * sizeof(cl_ulong));
        changes_ = device.upload(std::array{cl_uint{0}});
        kernel("beginLists").each(order_.count, device.upload(task.points), order_.count, length_, order_.keys, lists_);
    }

    /// Halves the rows again and again, each time across a random line.
    void growTree(std::size_t leaf, Random& random) {
        for (std::size_t span = std::bit_ceil(order_.count); span > leaf; span /= 2) {
            kernel("project")
                .costing(20.0 * columns_)
                .each(order_.count, rows_, columns_, order_.keys, order_.count, cl_uint(span), cl_uint(random.next()),
                      order_.spare);
            order_.keys.swap(order_.spare);
            order_.sort(device_, span);
        }
    }

    void joinLeaves(std::size_t leaf, const Progress& progress) {
        const std::size_t tile = 8 * side_;
        const std::size_t members = std::min<std::size_t>(leaf, order_.count);
        const double pairWork = columns_ + 16.0 + length_;
        // A launch takes as few candidates as it must, so that it has the most groups. One group stays short too.
        const auto affordable = std::size_t(std::min(device_.workPerLaunch() / order_.count, 4e6) / pairWork);
        const std::size_t step = std::max(tile, affordable / tile * tile);
        for (std::size_t from = 0; from < members; from += step) {
            progress.report(double(from) / double(members));
            device_.finish();
            kernel("joinTiles")
                .costing(pairWork * double(std::min(step, members) * tile) /
                         double(side_ * side_))(divideUp(order_.count, tile) * side_ * side_, side_ * side_, rows_,
                                                columns_, order_.keys, order_.count, cl_uint(leaf), cl_uint(from),
                                                cl_uint(std::min(members, from + step)), length_, k_, lists_, changes_);
        }
    }

    void joinNeighbors() {
        constexpr auto breadth = cl_uint(tuning::deviceBreadth);
        DeviceKeys edges(device_, std::size_t{order_.count} * breadth);
        kernel("listOneWayEdges").each(edges.count, order_.keys, order_.count, lists_, length_, breadth, edges.keys);
        edges.sort(device_);
        const DeviceMemory near = device_.allocate(task_.rows.rows() * 2 * breadth * sizeof(cl_uint));
        kernel("gatherNear").each(order_.count, order_.keys, order_.count, lists_, length_, breadth, edges.keys, near);
        const OpenClDevice::Launcher joining = kernel("joinNear");
        const std::size_t group = joining.groupSize(64);
        constexpr double workOfLoad = 10;
        joining.costing(workOfLoad * (columns_ + 64) * 4 * breadth * breadth /
                        double(group))(order_.count * group, group, rows_, columns_, order_.keys, near, 2 * breadth,
                                       length_, k_, lists_, changes_, LocalBytes{sizeof(cl_ulong)});
    }

    /// The share of the neighbors that are new since the last call.
    double takeChanges() {
        cl_uint changes = 0;
        device_.download(changes_, &changes, sizeof changes);
        changes_ = device_.upload(std::array{cl_uint{0}});
        return double(changes) / double(order_.count) / k_;
    }

    NeighborLists fetch() {
        const std::size_t rows = task_.rows.rows();
        Buffer<std::uint64_t> keys(rows * length_);
        device_.download(lists_, keys.data(), keys.size() * sizeof(cl_ulong));
        std::vector<bool> isPoint(rows);
        for (const Index row : task_.points)
            isPoint[row] = true;
        NeighborLists lists(rows, k_);
        parallelEach(order_.count, [&](std::size_t slot) {
            const std::size_t row = task_.points[slot];
            for (std::size_t rank = 0; rank < k_; ++rank) {
                const Index neighbor = CandidateCoder(Index(row)).candidate(keys[row * length_ + rank]);
                const float distance = CandidateCoder::distance(keys[row * length_ + rank]);
                if (neighbor >= rows || neighbor == row || !isPoint[neighbor] || !(distance >= 0)) {
                    device_.failed = true;
                    throw DeviceError("The device gave neighbors that cannot be right.");
                }
                lists.indices[row * k_ + rank] = neighbor;
                lists.distances[row * k_ + rank] = distance;
            }
        });
        return lists;
    }

private:
    OpenClDevice::Launcher kernel(const char* name) const {
        return device_.kernel(
            searchSource, fmt::format("-DSIDE={} -DMANHATTAN={}", side_, int(task_.sum == RowSum::AbsoluteDifference)),
            name);
    }

    OpenClDevice& device_;
    const SearchTask& task_;
    std::size_t side_ = 8;
    cl_uint columns_, k_, length_;
    DeviceKeys order_;
    DeviceMemory rows_, lists_, changes_;
};

} // namespace

NeighborLists searchOnDevice(OpenClDevice& device, const SearchTask& task, const Progress& progress, std::size_t leaf) {
    using namespace tuning;
    if (task.exact || task.points.size() <= leaf * mostDeviceLeavesSearchedExactly) {
        DeviceSearch search(device, task, task.k);
        search.joinLeaves(task.points.size(), progress);
        return search.fetch();
    }
    DeviceSearch search(device, task, std::max(task.k, deviceBreadth));
    Random random(task.seed, 9);
    for (int tree = 0; tree < mostDeviceTrees; ++tree) {
        search.growTree(leaf, random);
        search.joinLeaves(leaf, progress.part(double(tree) / mostDeviceTrees, (tree + 1.0) / mostDeviceTrees));
        if (tree >= deviceTreesBeforeRefining)
            search.joinNeighbors();
        if (search.takeChanges() < settledShareOfNeighbors && tree >= deviceTreesBeforeRefining)
            break;
    }
    return search.fetch();
}

} // namespace driftmap
