// A force model and its tree in a device's memory, and the kernels of an epoch over them.
#pragma once

#include "engine/embedding/backends/opencl/device_sort.h"

namespace driftmap {

/// The points are in the order of the model's local edges, and laid out as PackedPoints are.
struct DeviceMotion {
    DeviceMemory positions;
    DeviceMemory velocities;
    DeviceMemory gains;
};

/// The order of the points along a curve through `basis`, and the nodes' sizes there. Their centers are worked out anew
/// in each epoch.
struct DeviceTree {
    DeviceMemory basis, order, slotOf, spreads;
};

/// Copies of a run share it, so one epoch's kernels are queued at a time.
class DeviceModel {
public:
    DeviceModel(std::shared_ptr<OpenClDevice> on, const EpochTask& task, int dimensions, std::size_t width);

    DeviceMemory upload(const Layout& layout) const;
    Layout download(const DeviceMemory& memory) const;
    DeviceTree buildTree(const DeviceMemory& basis) const;
    /// Queues the epoch, and does not wait for it. Without a tree, repulsion is sampled along with the edges.
    DeviceMotion advance(const DeviceMotion& motion, const DeviceTree* tree, const EpochTask& task) const;

    const std::shared_ptr<OpenClDevice> device;
    const std::shared_ptr<const LocalEdges> edges;
    const std::optional<ComponentPacking> packing;

private:
    OpenClDevice::Launcher kernel(const char* name) const;
    void refit(const DeviceMemory& positions, const DeviceMemory& order, const DeviceMemory& spreads) const;
    std::size_t nodes() const { return stride_ + stride_ / 3 + (sliceWidth + 1) * top_; }
    void repel(const DeviceMemory& positions, const DeviceTree* tree, const EpochTask& task) const;
    /// Works out c, and adds the pull of the penalties to the attraction.
    void weigh(const DeviceMemory& positions, const ForceModel& model) const;
    std::size_t layoutBytes() const { return points_ * (dimensions_ == 2 ? 2 : 4) * sizeof(float); }
    /// One that no state holds any longer, or else a new one.
    DeviceMemory spareLayout() const;

    int dimensions_;
    std::size_t width_;
    cl_uint points_;
    cl_uint stride_;  // the points, padded to whole slices
    cl_uint top_;     // the root's level
    double edgeWork_; // of a work-item that goes through its point's edges
    std::string options_;
    DeviceMemory offsets_, targets_, weights_, masses_, degrees_, identity_;
    DeviceMemory shape_, anchorDegrees_, wantedRadii_, radii_; // of the penalties, or null
    DeviceMemory bodies_, spreads_, pulls_, counts_, pushes_, parts_, balance_;
    mutable DeviceKeys curve_;
    mutable std::mutex mutex_;
    mutable std::vector<DeviceMemory> layouts_;
};

} // namespace driftmap
