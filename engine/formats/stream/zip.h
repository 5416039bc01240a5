// A ZIP archive in memory.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

struct zip;

namespace driftmap {

/// Every failure is an InputError.
class Zip {
public:
    explicit Zip(std::string bytes);

    std::size_t size() const { return bytes_->size(); }
    std::vector<std::string> names() const;
    /// Ignores case.
    bool has(const std::string& name) const;
    /// At most the first `most` bytes. The size is checked before memory is spent. Case is ignored only if no part has
    /// exactly this name.
    std::string read(const std::string& name, std::size_t most = std::string::npos) const;
    /// All of it, in pieces, each with the share that has been unpacked so far.
    void stream(const std::string& name, const std::function<void(std::string_view, double)>& take) const;

private:
    std::unique_ptr<const std::string> bytes_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
};

} // namespace driftmap
