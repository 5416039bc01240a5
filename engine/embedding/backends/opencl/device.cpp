#include "engine/embedding/backends/opencl/device.h"

#include "driftmap/devices.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/parallel.h"
#include "engine/base/core/text.h"

#include <algorithm>
#include <bit>
#include <fmt/format.h>
#include <set>

namespace driftmap {

namespace {

constexpr std::size_t mostDevices = 8; // that the setting can name

template <typename Value>
Value property(cl_device_id id, cl_device_info name) {
    Value value{};
    require(openCl().getDeviceInfo(id, name, sizeof value, &value, nullptr), "describing itself");
    return value;
}

/// `ask(size, text, needed)` is one of OpenCL's queries.
template <typename Ask>
std::string askedText(const Ask& ask) {
    std::size_t size = 0;
    require(ask(0, nullptr, &size), "describing itself");
    std::string text(size + 1, '\0');
    require(ask(text.size(), text.data(), nullptr), "describing itself");
    return std::string(trimmed(text.c_str()));
}

bool isGpu(cl_device_id id) {
    return (property<cl_device_type>(id, CL_DEVICE_TYPE) & CL_DEVICE_TYPE_GPU) != 0;
}

std::string textProperty(cl_device_id id, cl_device_info name) {
    return askedText([&](std::size_t size, char* text, std::size_t* needed) {
        return openCl().getDeviceInfo(id, name, size, text, needed);
    });
}

/// A card with its own memory is best, then any GPU, then whatever can build the kernels.
int suitability(cl_device_id id) {
    if (!property<cl_bool>(id, CL_DEVICE_AVAILABLE) || !property<cl_bool>(id, CL_DEVICE_COMPILER_AVAILABLE) ||
        textProperty(id, CL_DEVICE_OPENCL_C_VERSION) < "OpenCL C 1.2")
        return 0;
    return !isGpu(id) ? 1 : property<cl_bool>(id, CL_DEVICE_HOST_UNIFIED_MEMORY) ? 2 : 3;
}

std::string descriptionOf(cl_device_id id) {
    const std::string name = textProperty(id, CL_DEVICE_NAME);
    return fmt::format("{} ({}, {})", name, isGpu(id) ? "GPU" : "no GPU",
                       describeBytes(double(property<cl_ulong>(id, CL_DEVICE_GLOBAL_MEM_SIZE))));
}

/// A platform without devices answers with an error, as the loader does without platforms.
std::vector<cl_device_id> deviceIds() {
    std::array<cl_platform_id, 16> platforms{};
    cl_uint count = 0;
    if (openCl().getPlatformIDs(platforms.size(), platforms.data(), &count) != CL_SUCCESS)
        count = 0;
    std::vector<cl_device_id> all;
    for (cl_platform_id platform : std::span(platforms).first(std::min<std::size_t>(count, platforms.size()))) {
        std::array<cl_device_id, mostDevices> ids{};
        if (cl_uint found = 0;
            openCl().getDeviceIDs(platform, CL_DEVICE_TYPE_ALL, ids.size(), ids.data(), &found) == CL_SUCCESS)
            std::copy_n(ids.begin(), std::min<std::size_t>(found, ids.size()), std::back_inserter(all));
    }
    if (all.empty())
        throw DeviceError(
            "OpenCL finds no device. One comes with a graphics card's driver, or with the package pocl-opencl-icd.");
    if (all.size() > mostDevices)
        all.erase(all.begin() + mostDevices, all.end());
    return all;
}

/// Takes over what `create(&status)` makes.
template <typename Create, typename Release>
auto owned(const char* doing, Release release, const Create& create) {
    cl_int status = CL_SUCCESS;
    const auto handle = create(&status);
    require(status, doing);
    return std::shared_ptr<std::remove_pointer_t<decltype(handle)>>(handle, release);
}

} // namespace

cl_uint deviceCount(std::size_t entries) {
    if (entries >= std::size_t{1} << 31)
        throw DeviceError("The map is too large for the device's 32-bit indices.");
    return cl_uint(entries);
}

std::vector<DeviceInfo> devices(std::string* whyNone) {
    std::vector<DeviceInfo> all{{"cpu", counted(std::size_t(defaultThreadCount()), "thread")}};
    try {
        for (cl_device_id id : deviceIds())
            all.push_back({fmt::format("opencl:{}", all.size() - 1), descriptionOf(id)});
    } catch (const DeviceError& error) {
        if (whyNone)
            *whyNone = error.what();
    }
    return all;
}

std::shared_ptr<OpenClDevice> OpenClDevice::open(Device choice) {
    static std::mutex mutex;
    static std::map<cl_device_id, std::weak_ptr<OpenClDevice>> opened;
    const std::scoped_lock lock(mutex);
    const std::vector<cl_device_id> ids = deviceIds();
    const auto best = std::size_t(std::ranges::max_element(ids, {}, suitability) - ids.begin());
    const std::size_t number = choice == Device::OpenCl ? best : std::size_t(choice) - std::size_t(Device::OpenCl0);
    if (number >= ids.size())
        throw DeviceError(
            fmt::format("There is no device opencl:{}. OpenCL finds {}.", number, counted(ids.size(), "device")));
    std::shared_ptr<OpenClDevice> device = opened[ids[number]].lock();
    if (!device || device->failed)
        opened[ids[number]] = device = std::make_shared<OpenClDevice>(ids[number]);
    return device;
}

OpenClDevice::OpenClDevice(cl_device_id id)
    : id_(id), computeUnits_(property<cl_uint>(id, CL_DEVICE_MAX_COMPUTE_UNITS)) {
    const OpenCl& api = openCl();
    const std::array<cl_context_properties, 3> properties{CL_CONTEXT_PLATFORM,
                                                          property<cl_context_properties>(id, CL_DEVICE_PLATFORM), 0};
    context_ = owned("starting", api.releaseContext, [&](cl_int* status) {
        return api.createContext(properties.data(), 1, &id_, nullptr, nullptr, status);
    });
    queue_ = owned("starting", api.releaseCommandQueue,
                   [&](cl_int* status) { return api.createCommandQueue(context_.get(), id_, 0, status); });
}

OpenClDevice::~OpenClDevice() {
    openCl().finish(queue_.get());
}

std::string OpenClDevice::description() const {
    return descriptionOf(id_);
}

std::size_t OpenClDevice::vectorWidth() const {
    return std::bit_floor(std::clamp<cl_uint>(property<cl_uint>(id_, CL_DEVICE_PREFERRED_VECTOR_WIDTH_FLOAT), 1, 16));
}

double OpenClDevice::workPerLaunch() const {
    return 5e8 * std::max(1U, computeUnits_); // a unit of a weak built-in GPU takes a tenth of a second for that
}

void OpenClDevice::requireRoom(double bytes) const {
    if (const auto room = double(property<cl_ulong>(id_, CL_DEVICE_GLOBAL_MEM_SIZE)); bytes > room)
        throw DeviceError(
            fmt::format("The device has {} of memory, and this needs {}.", describeBytes(room), describeBytes(bytes)));
}

DeviceMemory OpenClDevice::allocate(std::size_t bytes, const void* contents) {
    const bool copies = contents && bytes > 0; // no buffer may be empty
    bytes_ += copies ? bytes : 0;
    return owned("taking the map's data", openCl().releaseMemObject, [&](cl_int* status) {
        return openCl().createBuffer(context_.get(), CL_MEM_READ_WRITE | (copies ? CL_MEM_COPY_HOST_PTR : 0),
                                     bytes > 0 ? bytes : 16, copies ? const_cast<void*>(contents) : nullptr, status);
    });
}

template <typename Enqueue>
OpenClDevice::Owned<cl_event> OpenClDevice::command(const char* doing, const Enqueue& enqueue) {
    cl_event event = nullptr;
    require(enqueue(&event), doing);
    return event ? Owned<cl_event>(event, openCl().releaseEvent) : nullptr;
}

OpenClDevice::Events OpenClDevice::unconfirmed() {
    const std::scoped_lock lock(mutex_);
    return unconfirmed_;
}

void OpenClDevice::confirm(const Events& events) {
    const auto isComplete = [](const Owned<cl_event>& event) {
        cl_int status = CL_QUEUED;
        return event &&
               openCl().getEventInfo(event.get(), CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof status, &status, nullptr) ==
                   CL_SUCCESS &&
               status == CL_COMPLETE;
    };
    if (!std::ranges::all_of(events, isComplete))
        failed = true;
    if (failed)
        throw DeviceError("The device has stopped answering.");
    const std::set<Owned<cl_event>> confirmed(events.begin(), events.end());
    const std::scoped_lock lock(mutex_);
    std::erase_if(unconfirmed_, [&](const Owned<cl_event>& event) { return confirmed.contains(event); });
}

void OpenClDevice::download(const DeviceMemory& from, void* to, std::size_t bytes) {
    bytes_ += bytes;
    Events awaited = unconfirmed();
    awaited.push_back(command("handing back results", [&](cl_event* event) {
        return openCl().enqueueReadBuffer(queue_.get(), from.get(), CL_TRUE, 0, bytes, to, 0, nullptr, event);
    }));
    // A blocking read may return before its event says so.
    require(openCl().finish(queue_.get()), "handing back results");
    confirm(awaited);
}

void OpenClDevice::finish() {
    const Events awaited = unconfirmed();
    require(openCl().finish(queue_.get()), "working");
    confirm(awaited);
}

OpenClDevice::Launcher OpenClDevice::kernel(const char* source, const std::string& options, const std::string& name) {
    const OpenCl& api = openCl();
    const std::scoped_lock lock(mutex_);
    Owned<cl_program>& program = programs_[{source, options}];
    if (!program) {
        const auto built = owned("reading its kernels", api.releaseProgram, [&](cl_int* status) {
            return api.createProgramWithSource(context_.get(), 1, &source, nullptr, status);
        });
        if (const cl_int status = api.buildProgram(
                built.get(), 1, &id_, ("-cl-std=CL1.2 -cl-mad-enable -cl-denorms-are-zero -w " + options).c_str(),
                nullptr, nullptr);
            status != CL_SUCCESS) {
            const std::string log = askedText([&](std::size_t size, char* text, std::size_t* needed) {
                api.getProgramBuildInfo(built.get(), id_, CL_PROGRAM_BUILD_LOG, size, text, needed);
                return CL_SUCCESS; // the failure is told with or without a log
            });
            throw DeviceError(fmt::format("The device could not build Driftmap's kernels, with OpenCL's error {}{}{}.",
                                          status, log.empty() ? "" : ": ", log.substr(0, 500)));
        }
        program = built;
    }
    Owned<cl_kernel>& found = kernels_[{program.get(), name}];
    if (!found)
        found = owned("finding a kernel", api.releaseKernel,
                      [&](cl_int* status) { return api.createKernel(program.get(), name.c_str(), status); });
    return {*this, found.get()};
}

std::size_t OpenClDevice::Launcher::groupSize(std::size_t most) const {
    std::size_t allowed = 1;
    require(openCl().getKernelWorkGroupInfo(kernel_, device_.id_, CL_KERNEL_WORK_GROUP_SIZE, sizeof allowed, &allowed,
                                            nullptr),
            "describing a kernel");
    return std::bit_floor(std::min(
        {most, allowed, property<std::array<std::size_t, 16>>(device_.id_, CL_DEVICE_MAX_WORK_ITEM_SIZES)[0]}));
}

OpenClDevice::Launcher OpenClDevice::Launcher::costing(double work) const {
    Launcher costed = *this;
    costed.workOfItem_ = work;
    return costed;
}

void OpenClDevice::Launcher::setBytes(cl_uint number, std::size_t bytes, const void* value) const {
    require(openCl().setKernelArg(kernel_, number, bytes, value), "taking a kernel's arguments");
}

void OpenClDevice::Launcher::set(cl_uint number, std::size_t /*group*/, const DeviceMemory& memory) const {
    cl_mem handle = memory.get();
    setBytes(number, sizeof(cl_mem), &handle);
}

void OpenClDevice::Launcher::enqueue(std::size_t items, std::size_t group) const {
    const std::size_t padded = divideUp(items, group) * group;
    const std::size_t piece = (std::size_t(device_.workPerLaunch() / workOfItem_) / group + 1) * group;
    for (std::size_t first = 0; first < padded; first += piece) {
        const std::size_t size = std::min(piece, padded - first);
        device_.unconfirmed_.push_back(device_.command("starting a kernel", [&](cl_event* event) {
            return openCl().enqueueNDRangeKernel(device_.queue_.get(), kernel_, 1, &first, &size, &group, 0, nullptr,
                                                 event);
        }));
        require(openCl().flush(device_.queue_.get()), "starting a kernel");
        ++device_.launches_;
    }
}

} // namespace driftmap
