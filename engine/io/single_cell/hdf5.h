// A thin, safe handle on the parts of an HDF5 file.
#pragma once

#include "engine/core/progress.h"

#include <memory>
#include <span>
#include <vector>

namespace driftmap {

/// A group, a dataset, a field of its records, or an attribute. Every failure is an InputError that names the file and
/// the part.
class Hdf5 {
public:
    explicit Hdf5(const std::string& path);

    bool isGroup() const;
    bool has(const std::string& name) const;
    bool hasAttribute(const std::string& name) const;
    Hdf5 operator[](const std::string& name) const;
    Hdf5 attribute(const std::string& name) const;
    /// Of a group, or the fields of an array of records.
    std::vector<std::string> members() const;

    std::vector<std::size_t> claimedShape() const;
    /// Refused if the file is far too small to hold that many values.
    std::vector<std::size_t> shape() const;
    bool holdsWholeNumbers() const;
    /// Whether a float may lose some of their digits.
    bool holdsWideNumbers() const;
    bool holdsText() const;
    bool holdsRecords() const;
    /// Fills `values` with all of them, converted. For float, double, Index and std::size_t.
    template <typename Number>
    void read(std::span<Number> values, const Progress& progress = {}) const;
    template <typename Number>
    std::vector<Number> numbers(const Progress& progress = {}) const {
        std::vector<Number> values(count(sizeof(Number)));
        read(std::span(values), progress);
        return values;
    }
    /// Strings as they are, and numbers and truth values written out.
    std::vector<std::string> texts() const;

    [[noreturn]] void fail(std::string_view message) const;

private:
    Hdf5(const Hdf5& parent, const std::string& name, std::int64_t id);
    /// Of all values. Checks that they fit in memory at this size each.
    std::size_t count(std::size_t bytesEach) const;
    bool isAttribute() const;
    /// Of one value, or with `whole` of a field that is an array.
    std::shared_ptr<const std::int64_t> type(bool whole = false) const;
    [[noreturn]] void failToRead() const;
    void readAll(std::int64_t memoryType, void* values) const;

    std::string path_;
    std::string name_;
    std::string field_; // of the records in the dataset
    std::shared_ptr<const std::int64_t> id_;
};

} // namespace driftmap
