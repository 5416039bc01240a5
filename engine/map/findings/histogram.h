// A column's values in a few bars, each of which a query can name exactly.
#pragma once

#include "engine/map/dataset/column_values.h"

namespace driftmap {

/// Numbers and dates are cut at round values, and the outer bars take all that lies beyond them. Classes get a bar
/// each, or if there are too many, the commonest do.
class Histogram {
public:
    static constexpr std::size_t mostBars = 32;

    explicit Histogram(std::shared_ptr<const PointValues> values);
    /// With bars that cover this range.
    Histogram(std::shared_ptr<const PointValues> values, double low, double high);

    const std::shared_ptr<const PointValues>& values() const { return values_; }
    std::size_t bars() const { return counts_.size(); }
    /// One more than there are bars, or none for classes.
    const std::vector<double>& edges() const { return edges_; }
    const std::vector<std::size_t>& counts() const { return counts_; }
    std::vector<std::size_t> countsAmong(std::span<const Index> points) const;

    /// What the points in these bars fit, and no others. `name` is that of the values in a query.
    std::string condition(const std::string& name, const std::set<std::size_t>& chosen) const;
    /// A class's name, or a range.
    std::string describe(std::size_t bar) const;
    /// A class's name, or a bar's one number. Empty if the bars are ranges.
    std::string nameOf(std::size_t bar) const;
    /// What to write at the two ends.
    std::pair<std::string, std::string> ends() const;

private:
    static constexpr std::uint8_t noBar = 255;

    void cutNumbers(double low, double high);
    void chooseClasses();
    std::string edgeText(std::size_t edge) const;

    std::shared_ptr<const PointValues> values_;
    std::vector<double> edges_;
    std::vector<Index> classes_; // each bar's
    std::vector<std::uint8_t> barOf_;
    std::vector<std::size_t> counts_;
    bool areSingleNumbers_ = false; // each bar holds one whole number
};

} // namespace driftmap
