// One OpenCL device, with its queue, its programs and its memory.
#pragma once

#include "driftmap/settings.h"
#include "engine/embedding/backends/backend.h"
#include "engine/embedding/backends/opencl/loader.h"

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <span>

namespace driftmap {

/// Memory on a device. OpenCL keeps it until the work that uses it is done.
using DeviceMemory = std::shared_ptr<std::remove_pointer_t<cl_mem>>;

/// An argument that gives each work-item so many bytes of its group's local memory.
struct LocalBytes {
    std::size_t each;
};

/// Throws DeviceError if the kernels' 32-bit indices could not count so far.
cl_uint deviceCount(std::size_t entries);

/// Commands run in the order in which they are given, from whatever thread. Everything throws DeviceError.
class OpenClDevice {
public:
    /// Shared for as long as anyone uses it, and it has not failed.
    static std::shared_ptr<OpenClDevice> open(Device choice);
    explicit OpenClDevice(cl_device_id id);
    OpenClDevice(const OpenClDevice&) = delete;
    OpenClDevice& operator=(const OpenClDevice&) = delete;
    ~OpenClDevice();

    std::string description() const;
    /// How many floats a work-item should handle at once: 1 on most GPUs.
    std::size_t vectorWidth() const;
    /// The multiply-adds that one launch may take, so that a display's watchdog does not stop it.
    double workPerLaunch() const;
    /// Throws if the buffers would not fit.
    void requireRoom(double bytes) const;

    DeviceMemory allocate(std::size_t bytes, const void* contents = nullptr);
    template <typename Values>
    DeviceMemory upload(const Values& values) {
        return allocate(std::span(values).size_bytes(), std::data(values));
    }
    /// The same, but not again while the result is in use. The values must stay as they are for so long.
    template <typename Values>
    DeviceMemory uploadOnce(const Values& values) {
        const std::scoped_lock lock(mutex_);
        std::erase_if(uploaded_, [](const auto& entry) { return entry.second.expired(); });
        DeviceMemory memory = uploaded_[std::data(values)].lock();
        if (!memory)
            uploaded_[std::data(values)] = memory = upload(values);
        return memory;
    }
    /// These two wait for all the work before them, and throw unless all of it was done.
    void download(const DeviceMemory& from, void* to, std::size_t bytes);
    void finish();

    class Launcher {
    public:
        /// The largest power of two, up to `most`, that the device allows for this kernel.
        std::size_t groupSize(std::size_t most = 128) const;
        /// For work-items that each take this many multiply-adds. They are launched in as many pieces as that needs.
        Launcher costing(double work) const;
        /// At least `items` work-items, in groups of `group`.
        template <typename... Arguments>
        void operator()(std::size_t items, std::size_t group, const Arguments&... arguments) const {
            const std::scoped_lock lock(device_.mutex_);
            cl_uint number = 0;
            (set(number++, group, arguments), ...);
            enqueue(items, group);
        }
        template <typename... Arguments>
        void each(std::size_t items, const Arguments&... arguments) const {
            (*this)(items, groupSize(), arguments...);
        }

    private:
        friend OpenClDevice;
        Launcher(OpenClDevice& device, cl_kernel kernel) : device_(device), kernel_(kernel) {}
        void setBytes(cl_uint number, std::size_t bytes, const void* value) const;
        void set(cl_uint number, std::size_t group, LocalBytes local) const {
            setBytes(number, group * local.each, nullptr);
        }
        void set(cl_uint number, std::size_t group, const DeviceMemory& memory) const;
        template <typename Value>
        void set(cl_uint number, std::size_t /*group*/, const Value& value) const {
            setBytes(number, sizeof value, &value);
        }
        void enqueue(std::size_t items, std::size_t group) const;

        OpenClDevice& device_;
        cl_kernel kernel_;
        double workOfItem_ = 4000; // as long as some dozens of scattered loads take
    };
    /// Builds the source with these options, the first time.
    Launcher kernel(const char* source, const std::string& options, const std::string& name);

    DeviceWork work() const { return {launches_, bytes_}; }
    std::atomic<bool> failed = false; ///< so that it is opened afresh next time

private:
    template <typename Handle>
    using Owned = std::shared_ptr<std::remove_pointer_t<Handle>>;

    using Events = std::vector<Owned<cl_event>>;

    /// Calls `enqueue(&event)`, and returns the event by which its command reports how it ended.
    template <typename Enqueue>
    Owned<cl_event> command(const char* doing, const Enqueue& enqueue);
    Events unconfirmed();
    /// For commands that have been waited for. A lost device may let every call succeed, and only these tell.
    void confirm(const Events& events);

    cl_device_id id_;
    cl_uint computeUnits_;
    Owned<cl_context> context_;
    Owned<cl_command_queue> queue_;
    std::mutex mutex_; // guards the four below, and a kernel's arguments until it is enqueued
    std::map<std::pair<const char*, std::string>, Owned<cl_program>> programs_;
    std::map<std::pair<cl_program, std::string>, Owned<cl_kernel>> kernels_;
    std::map<const void*, DeviceMemory::weak_type> uploaded_;
    Events unconfirmed_; // of the kernels that nobody has waited for yet
    std::atomic<std::size_t> launches_ = 0;
    std::atomic<std::size_t> bytes_ = 0;
};

} // namespace driftmap
