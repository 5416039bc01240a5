// A force model and its tree in a device's memory, and the kernels of an epoch over them.
#pragma once

#include "engine/embedding/backends/opencl/device.h"

namespace driftmap {

/// The points are in the order of the model's local edges, and laid out as PackedPoints are.
struct DeviceMotion {
    DeviceMemory positions;
    DeviceMemory velocities;
    DeviceMemory gains;
};

/// Built on the host, and refitted on the device in each epoch.
struct DeviceTree {
    DeviceMemory order, slotOf, offsets, lists, branches, levelStarts, bodies;
    cl_uint levels = 0;
};

/// Copies of a run share it, so one epoch's kernels are queued at a time.
class DeviceModel {
public:
    DeviceModel(std::shared_ptr<OpenClDevice> on, const EpochTask& task, int dimensions, std::size_t width);

    DeviceMemory upload(const Layout& layout) const;
    Layout download(const DeviceMemory& memory) const;
    DeviceTree buildTree(const ForceModel& model, const Layout& basis, const Progress& progress) const;
    /// Queues the epoch, and does not wait for it. Without a tree, repulsion is sampled along with the edges.
    DeviceMotion advance(const DeviceMotion& motion, const DeviceTree* tree, const EpochTask& task) const;

    const std::shared_ptr<OpenClDevice> device;
    const std::shared_ptr<const LocalEdges> edges;
    const std::optional<ComponentPacking> packing;

private:
    template <typename... Arguments>
    void launch(const char* name, std::size_t items, const Arguments&... arguments) const;
    std::size_t layoutBytes() const { return points_ * (dimensions_ == 2 ? 2 : 4) * sizeof(float); }
    /// One that no state holds any longer, or else a new one.
    DeviceMemory spareLayout() const;

    int dimensions_;
    std::size_t width_;
    cl_uint points_;
    cl_uint stride_; // the points, padded to whole slices
    std::string options_;
    std::vector<float> hostMasses_;
    DeviceMemory offsets_, targets_, weights_, masses_, degrees_, identity_, pulls_, counts_, pushes_, parts_, weight_;
    mutable std::mutex mutex_;
    mutable std::vector<DeviceMemory> layouts_;
};

} // namespace driftmap
