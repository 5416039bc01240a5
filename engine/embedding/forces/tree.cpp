#include "engine/embedding/forces/tree.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/select.h"
#include "engine/base/platform/compiler.h"

namespace driftmap {

namespace {

/// Each key has a point's number in its lower half.
using Keys = std::span<std::uint64_t>;

/// Cuts across the axis along which a few of the points vary most, and returns how many are before the cut.
std::size_t halve(const Layout& layout, Keys keys) {
    const std::size_t stride = keys.size() / 16 + 1;
    const float* widest = layout.axis(0);
    float most = 0;
    for (int d = 0; d < layout.dimensions(); ++d) {
        const float* const axis = layout.axis(d);
        const float origin = axis[Index(keys[0])];
        float sum = 0;
        float squares = 0;
        float count = 0;
        for (std::size_t i = 0; i < keys.size(); i += stride, ++count) {
            const float value = axis[Index(keys[i])] - origin;
            sum += value;
            squares += value * value;
        }
        const float spread = squares - sum * sum / count;
        widest = spread > most ? axis : widest;
        most = std::max(most, spread);
    }
    for (std::uint64_t& key : keys)
        key = keyOf(widest[Index(key)], Index(key));
    const std::size_t unit = keys.size() > sliceWidth ? sliceWidth : Tree::quadSize;
    const std::size_t before = divideUp(divideUp(keys.size(), unit), 2) * unit;
    selectSmallest(keys, before);
    return before;
}

void sortIntoQuads(const Layout& layout, Keys keys) {
    if (keys.size() <= Tree::quadSize)
        return;
    const std::size_t before = halve(layout, keys);
    sortIntoQuads(layout, keys.first(before));
    sortIntoQuads(layout, keys.subspan(before));
}

/// Parts that lie on one spot give exactly that spot.
template <std::size_t Count>
Body merged(const Body* parts) {
    const auto origin = std::bit_cast<FourFloats>(parts[0]);
    FourFloats shift{};
    float mass = parts[0].mass;
    for (std::size_t p = 1; p < Count; ++p) {
        shift += parts[p].mass * (std::bit_cast<FourFloats>(parts[p]) - origin);
        mass += parts[p].mass;
    }
    FourFloats whole = origin + shift / std::max(mass, 1e-30F);
    whole[3] = mass;
    return std::bit_cast<Body>(whole);
}

} // namespace

Tree::Tree(const Layout& layout, const Progress& progress)
    : slices_(Index(divideUp(layout.size(), sliceWidth))), order_(layout.size()) {
    Buffer<std::uint64_t> keys(layout.size());
    std::iota(keys.begin(), keys.end(), 0);
    std::vector<Keys> parts{keys};
    while (parts.size() < 64 && parts.back().size() > 2048) {
        std::vector<Keys> halves(2 * parts.size());
        const auto cut = [&](std::size_t p, std::size_t) {
            halves[2 * p] = parts[p].first(halve(layout, parts[p]));
            halves[2 * p + 1] = parts[p].subspan(halves[2 * p].size());
        };
        parallelFor(parts.size(), 1, cut, progress);
        parts = std::move(halves);
    }
    const auto finish = [&](std::size_t p, std::size_t) {
        sortIntoQuads(layout, parts[p]);
        std::ranges::transform(parts[p], order_.begin() + (parts[p].data() - keys.data()),
                               [](std::uint64_t key) { return Index(key); });
    };
    parallelFor(parts.size(), 1, finish, progress);
    branches_.reserve(slices_);
    addBranches(0, slices_);
}

Index Tree::addBranches(Index begin, Index end) {
    if (end - begin == 1)
        return firstSlice() + begin;
    const auto number = Index(branches_.size());
    branches_.emplace_back();
    const Index middle = (begin + end + 1) / 2;
    const Branch whole{{addBranches(begin, middle), addBranches(middle, end)}, begin, end};
    branches_[number] = whole;
    return firstBranch() + number;
}

Buffer<Body> Tree::bodies(const Layout& layout, std::span<const float> masses) const {
    Buffer<Body> all(firstBranch() + branches_.size());
    parallelFor(slices_, 256, [&](std::size_t begin, std::size_t end) {
        Body* const bodies = all.data();
        const float* const x = layout.axis(0);
        const float* const y = layout.axis(1);
        const float* const z = layout.dimensions() > 2 ? layout.axis(2) : nullptr;
        const std::size_t last = std::min(end * sliceWidth, order_.size());
        for (std::size_t slot = begin * sliceWidth; slot < last; ++slot) {
            const Index i = order_[slot];
            bodies[slot] = {{x[i], y[i], z ? z[i] : 0}, masses.empty() ? 1 : masses[i]};
        }
        std::fill(bodies + last, bodies + end * sliceWidth, Body{bodies[last - 1].at, 0});
        for (std::size_t quad = 4 * begin; quad < 4 * end; ++quad)
            bodies[firstQuad() + quad] = merged<4>(bodies + 4 * quad);
        for (std::size_t slice = begin; slice < end; ++slice)
            bodies[firstSlice() + slice] = merged<4>(bodies + firstQuad() + 4 * slice);
    });
    for (std::size_t b = branches_.size(); b-- > 0;)
        all[firstBranch() + b] =
            merged<2>(std::array{all[branches_[b].children[0]], all[branches_[b].children[1]]}.data());
    return all;
}

std::vector<float> Tree::spreads(std::span<const Body> bodies) const {
    std::vector<float> all(bodies.size());
    const auto add = [&](std::size_t part, std::size_t whole) {
        all[whole] += bodies[part].mass / std::max(bodies[whole].mass, 1e-30F) *
                      (all[part] + squaredDistance(bodies[part].at, bodies[whole].at));
    };
    parallelFor(slices_, 256, [&](std::size_t begin, std::size_t end) {
        for (std::size_t point = begin * sliceWidth; point < end * sliceWidth; ++point)
            add(point, firstQuad() + point / 4);
        for (std::size_t quad = 4 * begin; quad < 4 * end; ++quad)
            add(firstQuad() + quad, firstSlice() + quad / 4);
    });
    for (std::size_t b = branches_.size(); b-- > 0;)
        for (const Index child : branches_[b].children)
            add(child, firstBranch() + b);
    return all;
}

} // namespace driftmap
