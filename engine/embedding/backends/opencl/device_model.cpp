#include "engine/embedding/backends/opencl/device_model.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/forces/barnes_hut.h"
#include "engine/embedding/plan/tuning.h"
#include "opencl_sources.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

constexpr cl_uint summingGroups = 64;
constexpr std::size_t oneGroup = 0; // in place of a number of work-items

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

void requireCountable(std::size_t entries) {
    if (entries >= std::size_t{1} << 31)
        throw DeviceError("The map is too large for the device's 32-bit indices.");
}

/// By height, so that each level needs only those before it.
std::vector<std::vector<cl_uint4>> branchLevels(const Tree& tree) {
    std::vector<std::vector<cl_uint4>> levels;
    std::vector<std::size_t> heights(tree.slices() - 1);
    for (auto b = Index(heights.size()); b-- > 0;) {
        const Index node = tree.firstBranch() + b;
        const auto [left, right] = tree.branch(node).children;
        for (const Index child : {left, right})
            if (child >= tree.firstBranch())
                heights[b] = std::max(heights[b], heights[child - tree.firstBranch()] + 1);
        levels.resize(std::max(levels.size(), heights[b] + 1));
        levels[heights[b]].push_back({{node, left, right, 0}});
    }
    return levels;
}

} // namespace

DeviceModel::DeviceModel(std::shared_ptr<OpenClDevice> on, const EpochTask& task, int dimensions, std::size_t width)
    : device(std::move(on)), edges(task.model.local),
      packing(task.packing && !task.packing->isIdle() ? std::optional(task.packing->renumbered(edges->slotOf))
                                                      : std::nullopt),
      dimensions_(dimensions), width_(width), points_(cl_uint(edges->order.size())),
      stride_(cl_uint(divideUp(points_, sliceWidth) * sliceWidth)),
      options_(fmt::format("-DDIMENSIONS={} -DWIDTH={} -DATTRACTION={} -DREPULSION={}", dimensions, width,
                           caseOf(task.model.objective.attraction), caseOf(task.model.objective.repulsion))),
      hostMasses_(task.model.massesOf(edges->order)) {
    const SlicedEdges& sliced = edges->edges;
    requireCountable(sliced.targets.size());
    constexpr double bytesPerPoint = 250; // with its share of a tree and its lists
    device->requireRoom(8 * double(sliced.targets.size()) + bytesPerPoint * points_);
    offsets_ = device->upload(std::vector<cl_uint>(sliced.offsets.begin(), sliced.offsets.end()));
    targets_ = device->upload(sliced.targets);
    weights_ = device->upload(sliced.weights);
    masses_ = device->upload(hostMasses_.empty() ? std::vector<float>(points_, 1) : hostMasses_);
    std::vector<float> degrees;
    for (const Index i : edges->order)
        degrees.push_back(task.model.degrees[i]);
    degrees_ = device->upload(degrees);
    identity_ = device->upload(allIndices(points_));
    pulls_ = device->allocate(points_ * sizeof(cl_float4));
    counts_ = device->allocate(points_ * sizeof(cl_uint));
    pushes_ = device->allocate(stride_ * sizeof(cl_float4));
    parts_ = device->allocate(summingGroups * sizeof(cl_float2));
    weight_ = device->upload(std::array{float(task.model.fixedWeight)});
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

DeviceTree DeviceModel::buildTree(const ForceModel& model, const Layout& basis, const Progress& progress) const {
    const BarnesHut built(basis, hostMasses_, model.objective.repulsion, model.estimator.theta, progress);
    std::vector<cl_uint> offsets{0};
    std::vector<Index> nodes;
    for (const BarnesHut::Lists& lists : built.lists()) {
        for (const Index end : std::span(lists.offsets).subspan(1))
            offsets.push_back(cl_uint(nodes.size() + end));
        nodes.insert(nodes.end(), lists.nodes.begin(), lists.nodes.end());
    }
    requireCountable(nodes.size());
    std::vector<cl_uint4> branches;
    std::vector<cl_uint> levelStarts{0};
    for (const std::vector<cl_uint4>& level : branchLevels(built.tree())) {
        branches.insert(branches.end(), level.begin(), level.end());
        levelStarts.push_back(cl_uint(branches.size()));
    }
    return {device->upload(built.tree().order()),
            device->upload(built.slotOf()),
            device->upload(offsets),
            device->upload(nodes),
            device->upload(branches),
            device->upload(levelStarts),
            device->allocate((built.tree().firstBranch() + branches.size()) * sizeof(Body)),
            cl_uint(levelStarts.size() - 1)};
}

DeviceMemory DeviceModel::spareLayout() const {
    const auto spare = std::ranges::find(layouts_, 1, &DeviceMemory::use_count);
    return spare != layouts_.end() ? *spare : layouts_.emplace_back(device->allocate(layoutBytes()));
}

template <typename... Arguments>
void DeviceModel::launch(const char* name, std::size_t items, const Arguments&... arguments) const {
    const OpenClDevice::Launcher kernel = device->kernel(epochSource, options_, name);
    const std::size_t group = kernel.groupSize(items == oneGroup ? 256 : 128);
    if (group < 4)
        throw DeviceError("The device's work-groups are too small.");
    kernel(items == oneGroup ? group : items, group, arguments...);
}

DeviceMotion DeviceModel::advance(const DeviceMotion& motion, const DeviceTree* tree, const EpochTask& task) const {
    using namespace tuning;
    const std::scoped_lock lock(mutex_);
    const ForceModel& model = task.model;
    const PairLaw& attraction = model.objective.attraction;
    const PairLaw& repulsion = model.objective.repulsion;
    launch("attract", points_, motion.positions, offsets_, targets_, weights_, points_, numbersOfLaw(attraction),
           formOf(attraction), cl_int(model.update.edgeSampling), model.heaviestEdge, cl_uint(task.epoch.number),
           pulls_, counts_);
    if (tree) {
        launch("refitLeaves", stride_ / 4, motion.positions, masses_, tree->order, points_,
               cl_uint(stride_ / sliceWidth), tree->bodies, LocalBytes{sizeof(Body)});
        launch("refitBranches", oneGroup, tree->branches, tree->levelStarts, tree->levels, tree->bodies);
        launch("repel", stride_ / width_, tree->bodies, tree->offsets, tree->lists, stride_, numbersOfLaw(repulsion),
               formOf(repulsion), pushes_);
    } else {
        const double n = points_;
        const auto each = cl_uint(model.estimator.samplesPerEdge);
        launch("repelSamples", points_, motion.positions, masses_, counts_, points_, stride_, each,
               float(n * (n - 1) / (model.activeEdges * each)), float(hostMasses_.empty() ? 0 : model.activeEdges / n),
               cl_uint(task.epoch.seed), numbersOfLaw(repulsion), formOf(repulsion), pushes_);
    }
    if (model.objective.isNormalized()) {
        const std::size_t items = summingGroups * device->kernel(epochSource, options_, "sumValues").groupSize();
        launch("sumValues", items, pulls_, pushes_, points_, stride_, parts_, LocalBytes{sizeof(cl_float2)});
        launch("weigh", oneGroup, parts_, summingGroups, float(model.fixedWeight), float(model.objective.normalization),
               float(greatestWeight), weight_, LocalBytes{sizeof(cl_float2)});
    }

    const StepRule& rule = task.rule;
    DeviceMotion next{spareLayout(), spareLayout(), rule.gains ? spareLayout() : nullptr};
    launch("update", points_, motion.positions, motion.velocities, motion.gains, pulls_, pushes_,
           tree ? tree->slotOf : identity_, degrees_, weight_, points_, stride_,
           cl_float8{{rule.rate, rule.momentum, rule.unit, rule.longestForce, rule.largestComponent, rule.longestStep,
                      rule.exaggeration, model.objective.attractionFactor}},
           rule.gains ? cl_float4{{gainStep, gainDecay, leastGain, greatestGain}} : cl_float4{}, rule.stretch,
           next.positions, next.velocities, next.gains);
    return next;
}

} // namespace driftmap
