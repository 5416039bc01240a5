#include "engine/embedding/backends/opencl/device_affinities.h"

#include "engine/embedding/backends/opencl/device_sort.h"
#include "engine/embedding/plan/tuning.h"
#include "opencl_sources.h"

namespace driftmap {

Graph affinitiesOnDevice(OpenClDevice& device, const NeighborLists& lists, const AffinityPlan& plan) {
    const auto points = cl_uint(lists.size());
    const auto k = cl_uint(lists.k);
    const auto kernel = [&](const char* name, double work) {
        return device.kernel(affinitiesSource, "", name).costing(work);
    };
    const auto requireSound = [&device](bool isSound) {
        if (isSound)
            return;
        device.failed = true;
        throw DeviceError("The device gave affinities that cannot be right.");
    };
    constexpr double bytesPerNeighbor = 60;
    device.requireRoom(bytesPerNeighbor * double(lists.indices.size()));
    DeviceKeys edges(device, 2 * lists.indices.size());
    const DeviceMemory indices = device.upload(lists.indices);
    const DeviceMemory conditional = device.allocate(lists.indices.size() * sizeof(float));
    const cl_uint close = plan.widening > 0 ? cl_uint(plan.closeNeighbors) : k;
    const bool gaussian = plan.shape == Affinity::Gaussian;
    kernel("calibrate", 1000.0 * k)
        .each(points, device.upload(lists.distances), points, k,
              cl_int(plan.shape == Affinity::Uniform ? 0
                     : gaussian                      ? 2
                                                     : 1),
              float(gaussian ? plan.perplexity : std::log2(close + 1.0)),
              float(plan.pseudoDistance ? plan.localConnectivity : 0), close,
              cl_float2{{float(plan.widening * tuning::wideScaleShare), float(tuning::widePerplexityShare)}},
              conditional);

    const cl_float2 joining{{plan.symmetrize == Symmetrize::Fuzzy ? float(plan.unionShare) : -1, oneWayShareOf(plan)}};
    const double lookingUp = 1000 + 50.0 * k;
    kernel("listEdges", lookingUp)
        .each(lists.indices.size(), indices, conditional, points, k, joining, negligibleAffinity, edges.keys);
    edges.sort(device);
    std::vector<cl_uint> offsets(lists.size() + 1);
    const DeviceMemory starts = device.allocate(offsets.size() * sizeof(cl_uint));
    kernel("findOffsets", lookingUp).each(offsets.size(), edges.keys, edges.count, points, starts);
    device.download(starts, offsets.data(), offsets.size() * sizeof(cl_uint));
    const cl_uint count = offsets.back();
    requireSound(count <= edges.count);

    Graph graph{{offsets.begin(), offsets.end()}, Buffer<Index>(count), Buffer<float>(count)};
    if (count > 0) {
        const DeviceMemory weights = device.allocate(count * sizeof(float));
        kernel("weighEdges", lookingUp)
            .each(count, edges.keys, count, indices, conditional, k, joining, edges.spare, weights);
        device.download(edges.spare, graph.targets.data(), count * sizeof(Index));
        device.download(weights, graph.weights.data(), count * sizeof(float));
    }
    requireSound(graph.isWellFormed(points) && std::isfinite(graph.totalWeight()));
    return graph;
}

} // namespace driftmap
