// The calls into libhdf5. It may crash or spin on a damaged file, so only the child of hdf5_server.h makes them.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace driftmap {

/// The other side of an Hdf5, whose functions of the same names these carry out.
class Hdf5Node {
public:
    /// Takes values a slab at a time: numbers as they lie in memory, and texts with a zero byte after each.
    using Sink = std::function<void(std::string_view)>;

    explicit Hdf5Node(const std::string& path);

    bool isGroup() const;
    bool has(const std::string& name) const;
    bool hasAttribute(const std::string& name) const;
    Hdf5Node operator[](const std::string& name) const;
    Hdf5Node attribute(const std::string& name) const;
    std::vector<std::string> members() const;

    std::vector<std::size_t> claimedShape() const;
    std::vector<std::size_t> shape() const;
    bool holdsWholeNumbers() const;
    bool holdsWideNumbers() const;
    bool holdsText() const;
    bool holdsRecords() const;
    /// For float, double, std::int32_t and std::int64_t.
    template <typename Number>
    void readNumbers(const Sink& sink) const;
    void readTexts(const Sink& sink) const;

    /// Gives the library a few seconds of processor time for its next step, and more for one that has this many bytes
    /// to unpack and this many chunks or strings to find. Beyond that, it has stalled.
    static void allowStep(double bytes = 0, double pieces = 0);

private:
    Hdf5Node(const Hdf5Node& parent, const std::string& name, std::int64_t id);
    [[noreturn]] void fail(std::string_view message) const;
    [[noreturn]] void failToRead() const;
    bool isAttribute() const;
    /// Of one value, or with `whole` of a field that is an array.
    std::shared_ptr<const std::int64_t> type(bool whole = false) const;
    /// Empty unless it is stored in chunks.
    std::vector<std::size_t> chunkShape() const;
    /// How many chunks hold these first rows.
    double chunksIn(std::size_t rows) const;
    void readSlabs(std::int64_t memoryType, const Sink& sink) const;

    std::string name_;
    std::string field_; // of the records in the dataset
    double fileBytes_ = 0;
    std::shared_ptr<const std::int64_t> id_;
    mutable std::vector<std::size_t> checkedShape_; // kept, since checking it walks over all chunks
};

} // namespace driftmap
