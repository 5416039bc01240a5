// A thin, safe handle on the parts of an HDF5 file.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/formats/single_cell/hdf5_server.h"

#include <memory>
#include <span>
#include <vector>

namespace driftmap {

/// A group, a dataset, a field of its records, or an attribute. Every failure is an InputError that names the file and
/// the part. The library runs in a child process, so its crashes and endless loops are such failures too. The handles
/// of one file share that child, and belong to one thread.
class Hdf5 {
public:
    /// Any call may throw Cancelled by this `progress`.
    Hdf5(const std::string& path, const Progress& progress);

    bool isGroup() const { return askWhether(Hdf5Message::IsGroup); }
    bool has(const std::string& name) const { return askWhether(Hdf5Message::Has, name); }
    bool hasAttribute(const std::string& name) const { return askWhether(Hdf5Message::HasAttribute, name); }
    Hdf5 operator[](const std::string& name) const { return below('/', name); }
    Hdf5 attribute(const std::string& name) const { return below('@', name); }
    /// Of a group, or the fields of an array of records.
    std::vector<std::string> members() const { return askWords(Hdf5Message::Members); }

    std::vector<std::size_t> claimedShape() const { return askSizes(Hdf5Message::ClaimedShape); }
    /// Refused if the file is far too small to hold that many values.
    std::vector<std::size_t> shape() const { return askSizes(Hdf5Message::Shape); }
    bool holdsWholeNumbers() const { return askWhether(Hdf5Message::HoldsWholeNumbers); }
    /// Whether a float may lose some of their digits.
    bool holdsWideNumbers() const { return askWhether(Hdf5Message::HoldsWideNumbers); }
    bool holdsText() const { return askWhether(Hdf5Message::HoldsText); }
    bool holdsRecords() const { return askWhether(Hdf5Message::HoldsRecords); }
    /// Fills `values` with all of them, converted. For float, double, Index and std::size_t.
    template <typename Number>
    void read(std::span<Number> values, const Progress& progress = {}) const;
    template <typename Number, typename Values = std::vector<Number>>
    Values numbers(const Progress& progress = {}) const {
        Values values(count(sizeof(Number)), Number{});
        read(std::span(values), progress);
        return values;
    }
    /// Strings as they are, and numbers and truth values written out.
    std::vector<std::string> texts() const;

    [[noreturn]] void fail(std::string_view message) const;

private:
    Hdf5 below(char mark, const std::string& name) const;
    /// Of all values. Checks that they fit in memory at this size each.
    std::size_t count(std::size_t bytesEach) const;
    /// `roomFor` says where each part of the answer goes, given its size.
    void ask(Hdf5Message question, const std::string& argument,
             const std::function<std::span<char>(std::size_t)>& roomFor) const;
    bool askWhether(Hdf5Message question, const std::string& argument = {}) const;
    /// Returns how many bytes came.
    std::size_t askInto(Hdf5Message question, std::span<char> room, const Progress& progress = {}) const;
    std::vector<std::size_t> askSizes(Hdf5Message question) const;
    std::vector<std::string> askWords(Hdf5Message question) const;
    [[noreturn]] void failWithChild() const;

    std::string path_;
    std::string name_;
    std::vector<std::string> steps_;
    std::shared_ptr<ChildProcess> child_;
};

} // namespace driftmap
