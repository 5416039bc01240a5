#include "engine/embedding/prepare/robust.h"

#include "engine/base/core/error.h"
#include "engine/base/core/statistics.h"
#include "engine/embedding/prepare/donors.h"
#include "engine/embedding/prepare/scaling.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

/// In a wider table, no column is looked at closely, and skew says nothing about units.
constexpr std::size_t mostDistinctColumns = 200;

/// The features' sorted values, and what becomes of them. A feature without a weight has no values.
class RobustFit {
public:
    RobustFit(PreparedData& data, const Naming& naming, const Progress& progress)
        : data_(data), naming_(naming), columnOf_(data.featureColumns()), sorted_(columnOf_.size()),
          spreads_(columnOf_.size()) {
        const std::size_t width = sorted_.size();
        const std::vector<std::size_t> rows =
            spreadRows(data.points(), rowsToSample(std::clamp<std::size_t>(320'000 / (width + 1), 500, 16'000), width));
        const auto sortColumns = [&](std::size_t begin, std::size_t end) {
            for (std::size_t j = begin; j < end; ++j) {
                std::vector<double> values;
                for (const std::size_t i : data.weights[columnOf_[j]] > 0 ? std::span(rows) : std::span(rows).first(0))
                    values.push_back(data.feature(i, j));
                sorted_[j] = SortedColumn(std::move(values));
                spreads_[j] = sorted_[j].spread();
            }
        };
        parallelFor(width, grainFor(width, 64), sortColumns, progress);
    }

    void takeCodesForGaps(bool sameUnit, const Progress& progress) {
        MarkGaps step{std::vector<std::vector<double>>(sorted_.size())};
        parallelFor(sorted_.size(), grainFor(sorted_.size(), 1024), [&](std::size_t begin, std::size_t end) {
            for (std::size_t j = begin; j < end; ++j)
                if (treatment(j).chosen != ColumnScale::Linear)
                    step.codes[j] = sorted_[j].codesForGaps();
        });
        if (sameUnit)
            keepValuesThatOthersHave(step.codes);
        keepZerosThatAgree(step.codes);
        std::vector<std::string> places;
        for (std::size_t j = 0; j < sorted_.size(); ++j) {
            if (step.codes[j].empty())
                continue;
            sorted_[j].remove(step.codes[j]);
            spreads_[j] = sorted_[j].spread();
            for (double& code : step.codes[j])
                code = exactValue(j, code);
            std::ranges::copy(step.codes[j], std::back_inserter(treatment(j).gapCodes));
            places.push_back(fmt::format("{} in {}", fmt::join(step.codes[j], " and "), nameOf(j)));
        }
        if (places.empty())
            return;
        const auto first =
            std::size_t(std::ranges::find_if_not(step.codes, &std::vector<double>::empty) - step.codes.begin());
        data_.notes.push_back(
            {fmt::format("Taken as signs for a gap, since they repeat far from all other values: {}.", listed(places)),
             {{"column-scale", naming_.column(first) + "=linear", "keeps them as values"}}});
        data_.take(std::move(step), naming_, progress);
        data_.reshaped = true;
    }

    bool hasCodesOfNines() const {
        return std::ranges::any_of(sorted_, [](const SortedColumn& column) {
            const std::vector<double> codes = column.codesForGaps();
            return std::ranges::any_of(codes, isMadeOfNines);
        });
    }

    /// For columns whose spreads are not so far apart that their units must differ.
    std::optional<Message> whyNotAlike() const {
        const Remedy undo{"scale", "none", "keeps them as they are"};
        std::vector<double> varying = spreads_;
        std::erase(varying, 0.0);
        const double usual = quantile(varying, 0.5);
        std::vector<std::string> wide;
        double wideShare = 0;
        double whole = 0;
        std::size_t skewed = 0;
        std::size_t measured = 0;
        for (std::size_t j = 0; j < sorted_.size(); ++j) {
            whole += std::pow(spreads_[j] / usual, 2);
            if (spreads_[j] > 4 * usual && sorted_[j].innerSpread() > 2 * usual) {
                wideShare += std::pow(spreads_[j] / usual, 2);
                wide.push_back(nameOf(j));
            }
            skewed += sorted_.size() <= mostDistinctColumns && sorted_[j].isSkewed() ? 1 : 0;
            measured += sorted_[j].distinctCount() > 12 ? 1 : 0;
        }
        const bool series = isOneSeries();
        if (varying.size() < 4 || (series && sorted_.size() >= 48 && 2 * measured > varying.size()))
            return std::nullopt; // coordinates, or a spectrum, a picture or an embedding
        if (4 * wide.size() <= varying.size() && 4 * wideShare > whole)
            return Message(fmt::format("Standardized the columns, since {} would swamp the others.", listed(wide, 3)),
                           {undo});
        if (series || sorted_.size() >= 48 ? 2 * skewed >= varying.size() : skewed > 0)
            return Message("Standardized the columns, since some are skewed.", {undo});
        return std::nullopt;
    }

    /// `common` are the codings of a common unit, or none if each column is to count alike.
    Reshape fitShapes(std::span<const Coding> common, bool automatic) {
        constexpr double ownKnee = 3;
        constexpr double commonKnee = 10; // in the widest column's spreads
        const std::size_t width = sorted_.size();
        Reshape step{std::vector<ColumnShape>(width), std::vector<double>(width, 1), std::vector<Coding>(width),
                     common.empty(), data_.codings};
        const double widest = width > 0 ? std::ranges::max(spreads_) : 0;
        parallelFor(width, grainFor(width, 1024), [&](std::size_t begin, std::size_t end) {
            for (std::size_t j = begin; j < end; ++j) {
                Treatment& own = treatment(j);
                own.scale = own.chosen.value_or(common.empty() && sorted_[j].isSkewed() ? ColumnScale::Log
                                                                                        : ColumnScale::Linear);
                ColumnShape& shape = step.shapes[j] = sorted_[j].shape(own.scale);
                const ColumnShape linear =
                    own.scale == ColumnScale::Linear ? shape : sorted_[j].shape(ColumnScale::Linear);
                step.codings[j] = {linear.center, common.empty() ? linear.spread : common[j].unit};
                step.widths[j] = linear.spread / step.codings[j].unit;
                if (automatic && own.chosen != ColumnScale::Linear && !sorted_[j].values().empty() &&
                    (common.empty() || widest > 0))
                    shape.knee = common.empty() ? ownKnee : commonKnee * widest / linear.spread;
            }
        });
        return step;
    }

    /// Returns whether any cell lies beyond its knee.
    bool nameStrays(const Reshape& step, const Progress& progress) {
        constexpr double farthestUsual = 12; // spreads
        const Matrix ends = endsOfColumns(progress);
        bool bent = false;
        std::vector<std::string> places;
        for (std::size_t j = 0; j < sorted_.size(); ++j) {
            const ColumnShape& shape = step.shapes[j];
            const auto out = [&](float stored) { return std::abs(shape.spreadsOut(data_.codings[j].decode(stored))); };
            const float farthest = out(ends(0, j)) > out(ends(1, j)) ? ends(0, j) : ends(1, j);
            if (!std::isfinite(farthest) || out(farthest) <= shape.knee)
                continue;
            bent = true;
            std::vector<Index> far;
            for (Index i = 0; i < data_.points() && out(farthest) > farthestUsual; ++i)
                if (out(data_.features(i, j)) > std::max(shape.knee, farthestUsual / 2))
                    far.push_back(i);
            if (far.empty() || far.size() > 2 + data_.points() / (out(farthest) > 4 * farthestUsual
                                                                      ? 200
                                                                      : 2000)) // a tail or a group, and no stray
                continue;
            const Index point = std::ranges::max(far, {}, [&](Index i) { return out(data_.features(i, j)); });
            treatment(j).strayPoint = point;
            treatment(j).stray = data_.source.table->value(data_.source.rows[point], j);
            places.push_back(fmt::format("{} in {} (row {}{})", treatment(j).stray, nameOf(j),
                                         naming_.row(point) - 1 + data_.source.preprocessing.firstRow,
                                         far.size() > 1 ? ", and " + grouped(far.size() - 1) + " more" : ""));
        }
        if (!places.empty())
            data_.notes.push_back({fmt::format("Far from all other values, and capped: {}.", listed(places)),
                                   {{"missing-values", "", "takes a value as a gap"}}});
        return bent;
    }

    void noteLogarithms() {
        std::vector<std::string> names;
        for (std::size_t j = 0; j < sorted_.size(); ++j)
            if (treatment(j).scale == ColumnScale::Log && !treatment(j).chosen)
                names.push_back(nameOf(j));
        if (!names.empty())
            data_.notes.push_back(remark(fmt::format("Skewed, and so put on a logarithmic scale: {}.", listed(names))));
    }

private:
    Treatment& treatment(std::size_t j) { return data_.treatments[columnOf_[j]]; }
    std::string nameOf(std::size_t j) const { return (naming_.columns.empty() ? "column " : "") + naming_.column(j); }

    /// As the input has a value that some row stores.
    double exactValue(std::size_t j, double rounded) const {
        std::size_t i = 0;
        while (data_.feature(i, j) != rounded)
            ++i;
        return data_.source.table->value(data_.source.rows[i], j);
    }

    /// Whether their names differ only in a number, or there are none.
    bool isOneSeries() const {
        std::set<std::string> stems;
        for (std::size_t j = 0; j < naming_.columns.size(); ++j)
            if (const std::string& name = naming_.columns[j]; spreads_[j] > 0)
                stems.insert(name.substr(0, name.find_last_not_of("0123456789.") + 1));
        return stems.size() <= 1;
    }

    /// Among columns in one unit, a value is not far if it is usual in the others.
    void keepValuesThatOthersHave(std::vector<std::vector<double>>& codes) const {
        std::vector<double> lows;
        std::vector<double> highs;
        for (std::size_t j = 0; j < sorted_.size(); ++j) {
            SortedColumn rest = sorted_[j];
            rest.remove(codes[j]);
            if (rest.values().empty())
                continue;
            lows.push_back(rest.values().front());
            highs.push_back(rest.values().back());
        }
        const double low = quantile(lows, 0.5);
        const double high = quantile(highs, 0.5);
        for (std::vector<double>& own : codes)
            std::erase_if(own, [&](double code) { return code >= low && code <= high; });
    }

    /// Zeros that several columns have in the same rows are real, as of a machine that is off.
    void keepZerosThatAgree(std::vector<std::vector<double>>& codes) {
        const std::vector<std::size_t> rows = spreadRows(data_.points(), 1000);
        const auto agree = [&](std::size_t j, std::size_t other) {
            std::array<double, 3> zeros{}; // rows with none, one and two
            for (const std::size_t i : rows)
                ++zeros[int(data_.feature(i, j) == 0) + int(data_.feature(i, other) == 0)];
            return zeros[2] > 2 * zeros[1];
        };
        std::vector<std::size_t> withZeros;
        for (std::size_t j = 0; j < sorted_.size() && withZeros.size() < mostDistinctColumns; ++j)
            if (std::ranges::count(codes[j], 0.0) > 0)
                withZeros.push_back(j);
        std::vector<std::string> kept;
        for (const std::size_t j : withZeros) {
            if (std::ranges::count_if(withZeros, [&](std::size_t other) { return agree(j, other); }) < 3)
                continue;
            std::erase(codes[j], 0.0);
            kept.push_back(nameOf(j));
        }
        if (!kept.empty())
            data_.notes.push_back({fmt::format("{} are 0 in the same rows, which is taken to be real.", listed(kept)),
                                   {{"missing-values", "0", "takes zeros as gaps"}}});
    }

    /// Two rows: the least and the greatest that is stored of each feature.
    Matrix endsOfColumns(const Progress& progress) const {
        const Matrix& features = data_.features;
        const std::size_t grain = std::max<std::size_t>(features.rows() / 64, 64);
        Matrix ends(2 * divideUp(features.rows(), grain), features.columns());
        const auto widen = [&](std::size_t at, const float* row) {
            float* const low = ends.row(at);
            float* const high = ends.row(at + 1);
            for (std::size_t j = 0, width = features.columns(); j < width; ++j) {
                low[j] = row[j] < low[j] ? row[j] : low[j];
                high[j] = row[j] > high[j] ? row[j] : high[j];
            }
        };
        const auto scan = [&](std::size_t begin, std::size_t end) {
            const std::size_t at = 2 * (begin / grain);
            std::fill_n(ends.row(at), features.columns(), INFINITY);
            std::fill_n(ends.row(at + 1), features.columns(), -INFINITY);
            for (std::size_t i = begin; i < end; ++i)
                widen(at, features.row(i));
        };
        parallelFor(features.rows(), grain, scan, progress);
        for (std::size_t at = 2; at < ends.rows(); at += 2) {
            for (std::size_t j = 0; j < features.columns(); ++j) {
                ends(0, j) = std::min(ends(0, j), ends(at, j));
                ends(1, j) = std::max(ends(1, j), ends(at + 1, j));
            }
        }
        return ends;
    }

    PreparedData& data_;
    const Naming& naming_;
    std::vector<Index> columnOf_;
    std::vector<SortedColumn> sorted_;
    std::vector<double> spreads_;
};

bool hasChosenCurves(const PreparedData& data) {
    return std::ranges::any_of(data.treatments, [](const Treatment& own) {
        return own.chosen.value_or(ColumnScale::Linear) != ColumnScale::Linear;
    });
}

} // namespace

void prepareRobustly(PreparedData& data, const Naming& naming, const Progress& progress) {
    data.robust = true;
    RobustFit fit(data, naming, progress.part(0, 0.2));
    Units units = unitsOf(data, naming, progress.quiet());
    fit.takeCodesForGaps(!units.whyDifferent, progress.quiet());
    if (data.reshaped)
        units = unitsOf(data, naming, progress.quiet());
    if (!units.whyDifferent && !units.areComponents && !data.oneUnit)
        units.whyDifferent = fit.whyNotAlike();
    if (units.whyDifferent)
        data.notes.push_back(*units.whyDifferent);
    Reshape step = fit.fitShapes(units.whyDifferent ? std::span<const Coding>() : units.common, true);
    fit.noteLogarithms();
    if (fit.nameStrays(step, progress.part(0.2, 0.3)) || step.standardizes || hasChosenCurves(data)) {
        data.take(std::move(step), naming, progress.part(0.3, 0.6));
        data.reshaped = true;
    } else {
        data.take(Recode{units.common}, naming, progress.part(0.3, 0.6));
    }
    fillGapsFromDonors(data, naming, progress.part(0.6, 1));
}

bool holdsPlainCodesForGaps(PreparedData& data, const Naming& naming) {
    constexpr std::size_t mostColumns = 32;
    return data.codings.size() <= mostColumns && !data.genes && RobustFit(data, naming, {}).hasCodesOfNines();
}

void takeChosenScales(PreparedData& data, const Naming& naming, const Progress& progress) {
    if (hasChosenCurves(data))
        data.take(RobustFit(data, naming, progress.quiet()).fitShapes(data.codings, false), naming, progress);
}

} // namespace driftmap
