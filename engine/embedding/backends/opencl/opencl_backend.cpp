#include "engine/embedding/backends/opencl/opencl_backend.h"

#include "engine/embedding/backends/opencl/device_model.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

/// The last positions that reached the host. If the device is lost, they stand in for those on it.
struct LastFrame {
    std::mutex mutex;
    std::shared_ptr<const Layout> positions;
    int epoch = 0;
};

struct DeviceState : OptimizerState::BackendState {
    std::shared_ptr<const DeviceModel> model;
    std::shared_ptr<const DeviceTree> tree;
    std::shared_ptr<LastFrame> lastFrame;
    DeviceMotion motion;
    int epoch = 0; // that comes next

    std::shared_ptr<const Layout> fetched(const DeviceMemory& memory) const {
        return memory ? std::make_shared<Layout>(model->download(memory)) : nullptr;
    }

    void keepFrame(const std::shared_ptr<const Layout>& positions) const {
        const std::scoped_lock lock(lastFrame->mutex);
        lastFrame->positions = positions;
        lastFrame->epoch = epoch;
    }

    /// It never throws, since a frame may be asked for anywhere. The next epoch does.
    Layout fetchPositions() const override {
        try {
            keepFrame(fetched(motion.positions));
        } catch (const DeviceError&) {
            model->device->failed = isLost = true;
        }
        const std::scoped_lock lock(lastFrame->mutex);
        epochsLost = std::max(0, epoch - lastFrame->epoch);
        return lastFrame->positions->select(model->edges->slotOf);
    }

    Motion fetchMotion() const override {
        try {
            return Motion{fetched(motion.positions), fetched(motion.velocities), fetched(motion.gains),
                          fetched(tree ? tree->basis : nullptr)}
                .select(model->edges->slotOf);
        } catch (const DeviceError&) {
            model->device->failed = isLost = true;
            return OptimizerState::atRest(fetchPositions()).motion();
        }
    }
};

class OpenClBackend : public Backend {
public:
    OpenClBackend(Device choice, std::size_t width)
        : device_(OpenClDevice::open(choice)), width_(width > 0 ? width : device_->vectorWidth()),
          description_("opencl: " + device_->description()) {}

    OptimizerState advance(const OptimizerState& state, const EpochTask& task,
                           const Progress& progress) const override {
        progress.check();
        if (device_->failed)
            throw DeviceError("The device has stopped answering.");
        const auto next = std::make_shared<DeviceState>();
        next->epoch = task.epoch.number;
        const auto* last = dynamic_cast<const DeviceState*>(state.backendState());
        if (last && last->model->device == device_ && last->model->edges == task.model.local)
            std::tie(next->model, next->tree, next->lastFrame, next->motion) =
                std::tie(last->model, last->tree, last->lastFrame, last->motion);
        else
            moveIn(state.motion().select(task.model.local->order), task, *next);
        renew(*next, task);
        ++next->epoch;
        next->motion = next->model->advance(next->motion, next->tree.get(), task);
        return OptimizerState(next);
    }

    std::string description() const override { return description_; }
    DeviceWork work() const override { return device_->work(); }

private:
    void moveIn(const Motion& motion, const EpochTask& task, DeviceState& state) const {
        state.model = std::make_shared<DeviceModel>(device_, task, motion.positions->dimensions(), width_);
        if (motion.basis && hasTree(task))
            state.tree = std::make_shared<DeviceTree>(state.model->buildTree(state.model->upload(*motion.basis)));
        state.lastFrame = std::make_shared<LastFrame>();
        state.keepFrame(motion.positions);
        state.motion = {state.model->upload(*motion.positions), state.model->upload(*motion.velocities), nullptr};
        if (task.rule.gains) {
            Layout ones = *motion.positions;
            std::ranges::fill(ones.values(), 1.0F);
            state.motion.gains = state.model->upload(motion.gains ? *motion.gains : ones);
        }
    }

    static bool hasTree(const EpochTask& task) {
        return task.model.estimator.method == RepulsionEstimator::Method::BarnesHut;
    }

    /// Every few epochs the points are sorted anew, and the host waits so that it does not run far ahead. Only a
    /// network's separate components bring the positions to the host, to be packed.
    void renew(DeviceState& state, const EpochTask& task) const {
        const int lifetime = task.rule.exaggeration > 1 ? tuning::epochsBetweenChecks : tuning::deviceTreeLifetime;
        if (task.epoch.number % lifetime != 0 && (state.tree || !hasTree(task)))
            return;
        device_->finish();
        if (state.model->packing) {
            Layout positions = state.model->download(state.motion.positions);
            state.model->packing->apply(positions);
            state.motion.positions = state.model->upload(positions);
        }
        if (hasTree(task))
            state.tree = std::make_shared<DeviceTree>(state.model->buildTree(state.motion.positions));
    }

    std::shared_ptr<OpenClDevice> device_;
    std::size_t width_;
    std::string description_;
};

} // namespace

std::string beyondDevices(const Plan& plan) {
    using enum RepulsionEstimator::Method;
    const Objective& objective = plan.objective;
    const RepulsionEstimator& estimator = plan.estimator;
    for (const auto& [holds, what] :
         {std::pair{!isDrawable(plan.dimensions), "maps in other than 2 or 3 dimensions"},
          {plan.update.immediate, "immediate updates"},
          {plan.update.method == UpdateRule::Method::Spectral, "the spectral direction"},
          {objective.smoothing > 0, "smoothing"},
          {objective.tradeoff.has_value(), "losses by row or at order 0"},
          {objective.isNormalized() && objective.kernel() == Kernel::Power, "a normalized power kernel"},
          {estimator.method == Exact || (estimator.method == BarnesHut && estimator.theta < tuning::leastThetaForLists),
           "exact or nearly exact repulsion"},
          {estimator.method == SampledBlocks, "repulsion that is sampled in blocks"},
          {limitsRateByNoise(objective, estimator, plan.update),
           "normalized, sampled repulsion with this update rule"}})
        if (holds)
            return what;
    return {};
}

std::shared_ptr<const Backend> openClBackend(Device choice, std::size_t width) {
    return std::make_shared<OpenClBackend>(choice, width);
}

} // namespace driftmap
