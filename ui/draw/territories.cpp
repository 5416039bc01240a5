#include "ui/draw/territories.h"

#include <algorithm>
#include <span>

namespace driftmap {
namespace {

constexpr double territoryCell = 3;

double squareBetween(QPointF a, QPointF b) {
    return QPointF::dotProduct(a - b, a - b);
}

} // namespace

Territories::Territories(std::vector<Member> members, QSizeF size)
    : members_(std::move(members)), reach_(std::sqrt(size.width() * size.height()) / 14),
      width_(int(size.width() / territoryCell) + 1), height_(int(size.height() / territoryCell) + 1),
      cells_(std::size_t(width_) * std::size_t(height_)) {
    for (const auto& [at, group, radius] : members_) {
        places_[group].push_back(at);
        const int steps = int(radius / territoryCell);
        for (int y = -steps; y <= steps; ++y)
            for (int x = -steps; x <= steps; ++x)
                cells_[cellAt(at + territoryCell * QPointF(x, y))] = {group, 0};
    }
    for (const Cell& cell : cells_)
        if (cell.distance == 0)
            ++areas_[cell.group];
    spreadDistances();
}

/// The chamfer transform: one sweep from each of two opposite corners.
void Territories::spreadDistances() {
    const auto last = int(cells_.size()) - 1;
    for (const int sign : {1, -1}) {
        for (int step = 0; step <= last; ++step) {
            const int at = sign > 0 ? step : last - step;
            Cell& cell = cells_[std::size_t(at)];
            for (const auto& [dx, dy, length] :
                 {std::tuple(-1, 0, 1.0F), {-1, -1, 1.41F}, {0, -1, 1.0F}, {1, -1, 1.41F}}) {
                const int x = at % width_ + sign * dx;
                const int from = at + sign * (dx + dy * width_);
                if (x >= 0 && x < width_ && from >= 0 && from <= last &&
                    cells_[std::size_t(from)].distance + length < cell.distance)
                    cell = {cells_[std::size_t(from)].group, cells_[std::size_t(from)].distance + length};
            }
        }
    }
}

std::size_t Territories::cellAt(QPointF place) const {
    return std::size_t(std::clamp(int(place.y() / territoryCell), 0, height_ - 1)) * std::size_t(width_) +
           std::size_t(std::clamp(int(place.x() / territoryCell), 0, width_ - 1));
}

std::vector<Index> Territories::groups() const {
    std::vector<Index> all;
    for (const auto& entry : places_)
        all.push_back(entry.first);
    std::ranges::stable_sort(all, std::greater(), [this](Index group) { return sizeOf(group); });
    return all;
}

std::optional<QPointF> Territories::heartOf(Index group, bool evenIfMixed) const {
    const std::vector<QPointF>& all = places_.at(group);
    const std::span own = std::span(all).first(std::min<std::size_t>(all.size(), 300));
    const auto company = [&](QPointF at) {
        double sum = 0;
        for (const QPointF& other : own)
            sum += std::max(0.0, 1 - squareBetween(other, at) / (4 * reach_ * reach_));
        return sum;
    };
    std::vector<std::pair<double, QPointF>> candidates;
    for (const QPointF& at : own.first(std::min<std::size_t>(own.size(), 60)))
        candidates.emplace_back(company(at), at);
    const QPointF heart = std::ranges::max(candidates, {}, &std::pair<double, QPointF>::first).second;

    // Its share of the members that are as near as its own nearest quarter, against what chance would give it.
    std::vector<double> squares(own.size());
    std::ranges::transform(own, squares.begin(), [heart](QPointF at) { return squareBetween(at, heart); });
    std::ranges::sort(squares);
    double near = 0;
    double ownNear = 0;
    for (const Member& member : members_) {
        if (squareBetween(member.at, heart) <= squares[squares.size() / 4]) {
            ++near;
            ownNear += member.group == group ? 1 : 0;
        }
    }
    const double chance = double(all.size()) / double(members_.size());
    return evenIfMixed || ownNear / near >= std::min(0.85, std::lerp(chance, 1.0, 0.35)) ? std::optional(heart)
                                                                                         : std::nullopt;
}

/// By mean shift.
std::pair<QPointF, double> Territories::crowdAround(QPointF place, Index group) const {
    const std::vector<QPointF>& all = places_.at(group);
    double spread = 0;
    for (int step = 0; step < 12; ++step) {
        QPointF sum;
        double weights = 0;
        double squares = 0;
        for (const QPointF& at : std::span(all).first(std::min<std::size_t>(all.size(), 300))) {
            const double weight = std::max(0.0, 1 - squareBetween(at, place) / (4 * reach_ * reach_));
            sum += weight * at;
            squares += weight * squareBetween(at, place);
            weights += weight;
        }
        place = weights > 0 ? sum / weights : place;
        spread = weights > 0 ? std::sqrt(squares / weights) : 0;
    }
    return {place, spread};
}

Territories::Survey Territories::survey(const QRectF& box, Index group) const {
    const std::size_t first = cellAt(box.topLeft());
    const std::size_t across = cellAt(box.topRight()) - first + 1;
    const std::size_t last = cellAt(box.bottomLeft());
    Survey found;
    double count = 0;
    for (std::size_t line = first; line <= last; line += std::size_t(width_)) {
        for (const Cell& cell : std::span(cells_).subspan(line, across)) {
            ++count;
            (cell.group == group ? found.ownCovered : found.othersCovered) += cell.distance == 0 ? 1 : 0;
            if (cell.group == group) {
                ++found.nearestToOwn;
                found.gap = std::min(found.gap, territoryCell * cell.distance);
            }
        }
    }
    found.shareOfGroup = found.ownCovered > 0 ? found.ownCovered / areas_.at(group) : 0;
    for (double* share : {&found.ownCovered, &found.othersCovered, &found.nearestToOwn})
        *share /= count;
    return found;
}

Index Territories::groupNearest(QPointF place) const {
    return std::ranges::min(members_, {}, [place](const Member& member) { return squareBetween(member.at, place); })
        .group;
}

QPointF Territories::firstCovered(QPointF from, QPointF to, Index group) const {
    const int steps = int(std::sqrt(squareBetween(from, to)) / territoryCell) + 1;
    for (int step = 1, within = 0; step < steps; ++step) { // a little way in, or a lone member would stop it
        const QPointF at = from + (to - from) * step / steps;
        const Cell& cell = cells_[cellAt(at)];
        within = cell.group == group && cell.distance < 2 ? within + 1 : 0;
        if (within > 3 && cell.distance == 0)
            return at;
    }
    return to;
}

double Territories::lengthOverOthers(const QLineF& line, Index group) const {
    const int steps = int(line.length() / territoryCell) + 1;
    double length = 0;
    for (int step = 0; step < steps; ++step)
        if (const Cell& cell = cells_[cellAt(line.pointAt(double(step) / steps))];
            cell.group != group && cell.distance == 0)
            length += territoryCell;
    return length;
}

} // namespace driftmap
