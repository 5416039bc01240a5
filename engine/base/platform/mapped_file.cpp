#include "engine/base/platform/mapped_file.h"

#include "engine/base/platform/system.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

#if DRIFTMAP_LINUX
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace driftmap {

#if DRIFTMAP_LINUX

namespace {

class LinuxMapping;
std::mutex mappingsMutex; // which the signal handler does without
std::array<std::atomic<const LinuxMapping*>, 16> mappings;
struct sigaction formerBusAction;

class LinuxMapping final : public MappedFile {
public:
    explicit LinuxMapping(const std::string& file)
        : path(file), descriptor_(::open(file.c_str(), O_RDONLY | O_CLOEXEC)) {
        if (descriptor_ < 0 || fstat(descriptor_, &status_) != 0)
            return;
        if (void* const memory = mmap(nullptr, std::size_t(status_.st_size), PROT_READ, MAP_SHARED, descriptor_, 0);
            memory != MAP_FAILED)
            bytes_ = {static_cast<char*>(memory), std::size_t(status_.st_size)};
    }
    ~LinuxMapping() override {
        const std::scoped_lock lock(mappingsMutex);
        for (auto& entry : mappings)
            if (entry == this)
                entry = nullptr;
        if (!bytes_.empty())
            munmap(bytes_.data(), bytes_.size());
        if (descriptor_ >= 0)
            close(descriptor_);
    }

    std::span<const char> bytes() const override { return bytes_; }

    bool hasChanged() const {
        struct stat now {};
        return lost_ || fstat(descriptor_, &now) != 0 || now.st_size != status_.st_size ||
               now.st_mtim.tv_sec != status_.st_mtim.tv_sec || now.st_mtim.tv_nsec != status_.st_mtim.tv_nsec;
    }

    /// If the address is the file's, puts zeros in its place, so that the reader can go on to a clean error.
    bool rescue(const void* address) const {
        if (address < bytes_.data() || address >= bytes_.data() + bytes_.size())
            return false;
        lost_ = true;
        return mmap(bytes_.data(), bytes_.size(), PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) !=
               MAP_FAILED;
    }

    const std::string path;

private:
    int descriptor_;
    struct stat status_ {};
    std::span<char> bytes_;
    mutable std::atomic<bool> lost_ = false;
};

/// Reading beyond the end of a file that has been cut short raises SIGBUS.
void onBusError(int /*signal*/, siginfo_t* info, void* /*context*/) {
    for (const LinuxMapping* mapping : mappings)
        if (mapping && mapping->rescue(info->si_addr))
            return;
    sigaction(SIGBUS, &formerBusAction, nullptr);
}

} // namespace

std::shared_ptr<const MappedFile> MappedFile::open(const std::string& path) {
    [[maybe_unused]] static const int handled = [] {
        struct sigaction action {};
        action.sa_sigaction = onBusError;
        action.sa_flags = SA_SIGINFO;
        return sigaction(SIGBUS, &action, &formerBusAction);
    }();
    auto mapping = std::make_shared<const LinuxMapping>(path);
    const std::scoped_lock lock(mappingsMutex);
    const auto free = std::ranges::find(mappings, nullptr, [](const auto& entry) { return entry.load(); });
    if (mapping->bytes().empty() || free == mappings.end())
        return nullptr;
    *free = mapping.get();
    return mapping;
}

std::optional<std::string> MappedFile::firstChanged() {
    const std::scoped_lock lock(mappingsMutex);
    for (const LinuxMapping* mapping : mappings)
        if (mapping && mapping->hasChanged())
            return mapping->path;
    return std::nullopt;
}

#else

std::shared_ptr<const MappedFile> MappedFile::open(const std::string& /*path*/) {
    return nullptr;
}

std::optional<std::string> MappedFile::firstChanged() {
    return std::nullopt;
}

#endif

} // namespace driftmap
