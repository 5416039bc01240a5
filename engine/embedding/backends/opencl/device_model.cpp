#include "engine/embedding/backends/opencl/device_model.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/plan/tuning.h"
#include "opencl_sources.h"

#include <bit>
#include <fmt/format.h>

namespace driftmap {

namespace {

constexpr cl_uint summingGroups = 128;
constexpr std::size_t summedFloats = 18; // as SUMS in the kernels, and no fewer than their Balance has
constexpr double workOfPair = 50;        // with its load, in multiply-adds

const char* caseOf(const PairLaw& law) {
    if (law.kernel != Kernel::Cauchy || law.a != 1 || law.b != 1 || law.summed)
        return "GENERAL";
    return law.odds            ? "UNIT_ODDS"
           : law.exponent == 0 ? "UNIT_ATTRACTION"
           : law.exponent == 1 ? "UNIT_REPULSION"
                               : "GENERAL";
}

cl_float4 numbersOfLaw(const PairLaw& law) {
    return {{law.a, law.b, law.exponent, law.core}};
}

cl_int formOf(const PairLaw& law) {
    return law.summed ? 4 : law.odds ? 3 : cl_int(law.kernel);
}

/// Each point's value, in this order.
std::vector<float> inOrder(std::span<const float> values, std::span<const Index> order) {
    std::vector<float> ordered(order.size());
    parallelEach(order.size(), [&](std::size_t slot) { ordered[slot] = values.empty() ? 1 : values[order[slot]]; });
    return ordered;
}

} // namespace

DeviceModel::DeviceModel(std::shared_ptr<OpenClDevice> on, const EpochTask& task, int dimensions, std::size_t width)
    : device(std::move(on)), edges(task.model.local),
      packing(task.packing && !task.packing->isIdle() ? std::optional(task.packing->renumbered(edges->slotOf))
                                                      : std::nullopt),
      dimensions_(dimensions), width_(width), points_(cl_uint(edges->order.size())),
      stride_(cl_uint(divideUp(points_, sliceWidth) * sliceWidth)),
      top_(std::max(2U, cl_uint(std::bit_width(points_ - 1) + 1) / 2)),
      edgeWork_(4 * workOfPair * (1 + double(edges->edges.targets.size()) / points_)),
      options_(fmt::format("-DDIMENSIONS={} -DWIDTH={} -DATTRACTION={} -DREPULSION={}", dimensions, width,
                           caseOf(task.model.objective.attraction), caseOf(task.model.objective.repulsion))),
      curve_(*device, points_) {
    const SlicedEdges& sliced = edges->edges;
    deviceCount(std::max(sliced.targets.size(), std::size_t{4} * stride_));
    constexpr double bytesPerPoint = 300; // with its share of a tree, and of the states that are kept
    device->requireRoom(8 * double(sliced.targets.size()) + bytesPerPoint * points_);
    offsets_ = device->upload(std::vector<cl_uint>(sliced.offsets.begin(), sliced.offsets.end()));
    targets_ = device->uploadOnce(sliced.targets); // since the dial makes a new model with each move
    weights_ = device->uploadOnce(sliced.weights);
    masses_ = device->upload(inOrder(task.model.masses, edges->order));
    degrees_ = device->upload(inOrder(task.model.degrees, edges->order));
    identity_ = device->upload(allIndices(points_));
    if (const auto& anchor = task.model.penalties.anchor) {
        shape_ = upload(anchor->target().select(edges->order));
        anchorDegrees_ = device->upload(inOrder(anchor->degrees(), edges->order));
    }
    if (const auto& density = task.model.penalties.density) {
        wantedRadii_ = device->upload(inOrder(density->wantedRadii(), edges->order));
        radii_ = device->allocate(points_ * sizeof(cl_float4));
    }
    bodies_ = device->allocate(nodes() * sizeof(cl_float4));
    spreads_ = device->allocate(nodes() * sizeof(float));
    pulls_ = device->allocate(points_ * sizeof(cl_float4));
    counts_ = device->allocate(points_ * sizeof(cl_uint));
    pushes_ = device->allocate(stride_ * sizeof(cl_float4));
    parts_ = device->allocate(summingGroups * summedFloats * sizeof(float));
    balance_ = device->upload(std::array<float, summedFloats>{float(task.model.fixedWeight)});
}

DeviceMemory DeviceModel::upload(const Layout& layout) const {
    return device->allocate(layoutBytes(), PackedPoints(layout).values.data());
}

Layout DeviceModel::download(const DeviceMemory& memory) const {
    Buffer<float> packed(layoutBytes() / sizeof(float));
    device->download(memory, packed.data(), layoutBytes());
    Layout layout = Layout::unfilled(points_, dimensions_);
    const std::size_t step = packed.size() / points_;
    for (int d = 0; d < dimensions_; ++d)
        for (std::size_t i = 0; i < points_; ++i)
            layout.axis(d)[i] = packed[i * step + std::size_t(d)];
    return layout;
}

OpenClDevice::Launcher DeviceModel::kernel(const char* name) const {
    return device->kernel(epochSource, options_, name);
}

void DeviceModel::refit(const DeviceMemory& positions, const DeviceMemory& order, const DeviceMemory& spreads) const {
    kernel("placeBodies").each(stride_, positions, masses_, order, points_, bodies_, spreads);
    const OpenClDevice::Launcher joining = kernel("refit");
    const cl_uint levels = cl_uint(std::bit_width(joining.groupSize(256)) + 1) / 2; // of one launch
    for (cl_uint level = 0; level < top_; level += levels)
        joining(divideUp(points_, std::size_t{4} << 2 * level), std::size_t{1} << 2 * (levels - 1), points_, level,
                top_, bodies_, spreads);
}

DeviceTree DeviceModel::buildTree(const DeviceMemory& basis) const {
    const std::scoped_lock lock(mutex_);
    const auto numberBits = cl_uint(std::bit_width(points_));
    refit(basis, identity_, spreads_);
    kernel("placeOnCurve").each(points_, bodies_, spreads_, points_, top_, numberBits, curve_.keys);
    curve_.sort(*device);
    DeviceTree tree{basis, device->allocate(points_ * sizeof(cl_uint)), device->allocate(points_ * sizeof(cl_uint)),
                    device->allocate(nodes() * sizeof(float))};
    kernel("takeOrder").each(points_, curve_.keys, points_, numberBits, tree.order, tree.slotOf);
    refit(basis, tree.order, tree.spreads);
    return tree;
}

DeviceMemory DeviceModel::spareLayout() const {
    const auto spare = std::ranges::find(layouts_, 1, &DeviceMemory::use_count);
    return spare != layouts_.end() ? *spare : layouts_.emplace_back(device->allocate(layoutBytes()));
}

void DeviceModel::repel(const DeviceMemory& positions, const DeviceTree* tree, const EpochTask& task) const {
    const ForceModel& model = task.model;
    const PairLaw& law = model.objective.repulsion;
    const double n = points_;
    if (!tree) {
        const auto each = cl_uint(model.estimator.samplesPerEdge);
        return kernel("repelSamples")
            .costing(edgeWork_ * each)
            .each(points_, positions, masses_, counts_, points_, stride_, each,
                  float(n * (n - 1) / (model.activeEdges * each)),
                  float(model.masses.empty() ? 0 : model.activeEdges / n), cl_uint(task.epoch.seed), numbersOfLaw(law),
                  formOf(law), pushes_);
    }
    refit(positions, tree->order, spreads_);
    const double theta = model.estimator.theta * tuning::deviceThetaShare;
    const double nodesMet = std::min(n, 10 * top_ / std::pow(theta, dimensions_));
    kernel("repel")
        .costing(workOfPair * nodesMet * double(width_))
        .each(stride_ / width_, bodies_, tree->spreads, points_, top_, float(theta * theta * dimensions_ / 16),
              law.flatness(), numbersOfLaw(law), formOf(law), pushes_);
}

void DeviceModel::weigh(const DeviceMemory& positions, const ForceModel& model) const {
    const auto& [anchor, density] = model.penalties;
    if (density)
        kernel("measureRadii")
            .costing(edgeWork_)
            .each(points_, positions, offsets_, targets_, weights_, wantedRadii_, points_,
                  float(tuning::leastSquaredRadius), radii_);
    constexpr LocalBytes scratch{summedFloats * sizeof(float)};
    const OpenClDevice::Launcher summing = kernel("sumOverPoints");
    const std::size_t items =
        std::min<std::size_t>(summingGroups, divideUp(points_, 4 * summing.groupSize())) * summing.groupSize();
    summing.each(items, positions, pulls_, pushes_, anchorDegrees_, shape_, radii_, points_, stride_, cl_uint(items),
                 parts_, scratch);
    kernel("weigh").each(1, parts_, cl_uint(items / summing.groupSize()),
                         cl_float4{{float(model.fixedWeight), float(model.objective.normalization),
                                    float(tuning::greatestWeight), float(model.edgeTotal)}},
                         model.objective.attractionFactor,
                         anchor ? cl_float4{{float(anchor->strength()), float(anchor->softening()),
                                             float(anchor->degreeTotal()), float(anchor->stiffness())}}
                                : cl_float4{},
                         density ? cl_float4{{float(density->stiffness()), float(density->measuredPoints()),
                                              float(tuning::radiusVarianceShift), 0}}
                                 : cl_float4{},
                         balance_, scratch);
    if (anchor || density)
        kernel("penalize")
            .costing(edgeWork_)
            .each(points_, positions, offsets_, targets_, weights_, anchorDegrees_, shape_, radii_, balance_, points_,
                  pulls_);
}

DeviceMotion DeviceModel::advance(const DeviceMotion& motion, const DeviceTree* tree, const EpochTask& task) const {
    using namespace tuning;
    const std::scoped_lock lock(mutex_);
    const ForceModel& model = task.model;
    const PairLaw& attraction = model.objective.attraction;
    kernel("attract").costing(edgeWork_).each(
        points_, motion.positions, offsets_, targets_, weights_, points_, numbersOfLaw(attraction), formOf(attraction),
        cl_int(model.update.edgeSampling), model.heaviestEdge, cl_uint(task.epoch.number), pulls_, counts_);
    repel(motion.positions, tree, task);
    if (model.objective.isNormalized() || shape_ || radii_)
        weigh(motion.positions, model);

    const StepRule& rule = task.rule;
    DeviceMotion next{spareLayout(), spareLayout(), rule.gains ? spareLayout() : nullptr};
    kernel("update").each(points_, motion.positions, motion.velocities, motion.gains, pulls_, pushes_,
                          tree ? tree->slotOf : identity_, degrees_, balance_, points_, stride_,
                          cl_float8{{rule.rate, rule.momentum, rule.unit, rule.longestForce, rule.largestComponent,
                                     rule.longestStep, rule.exaggeration, model.objective.attractionFactor}},
                          rule.gains ? cl_float4{{gainStep, gainDecay, leastGain, greatestGain}} : cl_float4{},
                          rule.stretch, next.positions, next.velocities, next.gains);
    return next;
}

} // namespace driftmap
