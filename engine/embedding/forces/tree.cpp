#include "engine/embedding/forces/tree.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/select.h"
#include "engine/base/platform/compiler.h"

namespace driftmap {

namespace {

/// Each key has a point's number in its lower half.
using Keys = std::span<std::uint64_t>;

constexpr std::size_t largestHalvedAlone = 24'000;

/// The axis along which a few of the points vary most.
const float* widestAxis(const Layout& layout, Keys keys) {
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
    return widest;
}

std::size_t sizeOfFirstHalf(Keys keys) {
    const std::size_t unit = keys.size() > sliceWidth ? sliceWidth : Tree::quadSize;
    return divideUp(divideUp(keys.size(), unit), 2) * unit;
}

/// Cuts across the widest axis, and returns how many are before the cut.
std::size_t halve(const Layout& layout, Keys keys) {
    const float* const widest = widestAxis(layout, keys);
    for (std::uint64_t& key : keys)
        key = keyOf(widest[Index(key)], Index(key));
    selectSmallest(keys, sizeOfFirstHalf(keys));
    return sizeOfFirstHalf(keys);
}

/// The same for many points, on all threads, into `to`. Two keys of a sample that enclose the cut settle nearly all.
std::size_t halveInto(const Layout& layout, Keys keys, Keys to, const Progress& progress) {
    constexpr std::size_t samples = 1024;
    constexpr std::size_t margin = 40;
    const float* const widest = widestAxis(layout, keys);
    std::vector<std::uint64_t> sample;
    for (const std::size_t at : spreadRows(keys.size(), samples))
        sample.push_back(keyOf(widest[Index(keys[at])], Index(keys[at])));
    selectSmallest(sample, samples / 2 + margin);
    const std::uint64_t high = sample[samples / 2 + margin - 1];
    selectSmallest(std::span(sample).first(samples / 2 + margin), samples / 2 - margin);
    const auto sideOf = [high, low = sample[samples / 2 - margin - 1]](std::uint64_t key) {
        return std::size_t(key >= low) + std::size_t(key > high);
    };
    const std::size_t grain = keys.size() / 64;
    std::vector<std::array<std::size_t, 3>> next(divideUp(keys.size(), grain));
    const auto count = [&](std::size_t begin, std::size_t end) {
        std::array<std::size_t, 3> own{};
        for (std::uint64_t& key : keys.subspan(begin, end - begin))
            ++own[sideOf(key = keyOf(widest[Index(key)], Index(key)))];
        next[begin / grain] = own;
    };
    parallelFor(keys.size(), grain, count, progress);
    std::array<std::size_t, 4> starts{};
    for (std::size_t side = 0, total = 0; side < 3; starts[++side] = total)
        for (std::array<std::size_t, 3>& own : next)
            total += std::exchange(own[side], total);
    parallelFor(keys.size(), grain, [&](std::size_t begin, std::size_t end) {
        std::array<std::size_t, 3> own = next[begin / grain];
        for (const std::uint64_t key : keys.subspan(begin, end - begin))
            to[own[sideOf(key)]++] = key;
    });
    const std::size_t before = sizeOfFirstHalf(keys);
    const std::size_t* const end = std::ranges::lower_bound(starts, before);
    selectSmallest(to.subspan(end[-1], *end - end[-1]), before - end[-1]);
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
    Buffer<std::uint64_t> spare(keys.size() > largestHalvedAlone ? keys.size() : 0);
    parallelEach(keys.size(), [&keys](std::size_t i) { keys[i] = i; });
    std::vector<Keys> parts{keys};
    while (parts.size() < 64 && parts.back().size() > 512) {
        const bool together = parts.back().size() > largestHalvedAlone;
        std::vector<Keys> halves(2 * parts.size());
        const auto cut = [&](std::size_t begin, std::size_t end) {
            for (std::size_t p = begin; p < end; ++p) {
                const Keys to =
                    together ? Keys(spare.data() + (parts[p].data() - keys.data()), parts[p].size()) : parts[p];
                halves[2 * p] = to.first(together ? halveInto(layout, parts[p], to, progress) : halve(layout, to));
                halves[2 * p + 1] = to.subspan(halves[2 * p].size());
            }
        };
        parallelFor(parts.size(), together ? parts.size() : 1, cut, progress);
        if (together)
            keys.swap(spare);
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
    parts_ = subtreesOf(std::clamp<Index>(slices_ / 64, 64, 512));
}

std::vector<Index> Tree::subtreesOf(Index mostSlices) const {
    std::vector<Index> found;
    for (std::vector<Index> open{root()}; !open.empty();) {
        const Index node = open.back();
        open.pop_back();
        if (const auto [begin, end] = slicesOf(node); end - begin <= mostSlices)
            found.push_back(node);
        else
            open.insert(open.end(), {branch(node).children[1], branch(node).children[0]});
    }
    return found;
}

// Parents come first, so a subtree's branches follow each other, and are one fewer than its slices.
template <typename Leaves, typename Join>
void Tree::forEachUpward(const Leaves& leaves, const Join& join) const {
    const auto endOf = [this](Index part) { return part + slicesOf(part).second - slicesOf(part).first - 1; };
    parallelFor(parts_.size(), 1, [&](std::size_t p, std::size_t) {
        leaves(slicesOf(parts_[p]).first, slicesOf(parts_[p]).second);
        for (Index node = endOf(parts_[p]); node-- > parts_[p];)
            join(node);
    });
    for (std::size_t p = parts_.size(); p-- > 0;)
        for (Index node = parts_[p]; node-- > (p > 0 ? endOf(parts_[p - 1]) : firstBranch());)
            join(node);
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

Buffer<Body> Tree::bodies(const PackedPoints& points, std::span<const float> masses) const {
    Buffer<Body> all(firstBranch() + branches_.size());
    const auto leaves = [&](std::size_t begin, std::size_t end) {
        Body* const bodies = all.data();
        const float* const packed = points.values.data();
        const std::size_t stride = points.stride;
        const std::size_t last = std::min(end * sliceWidth, order_.size());
        for (std::size_t slot = begin * sliceWidth; slot < last; ++slot) {
            const Index i = order_[slot];
            const float* const at = packed + i * stride;
            bodies[slot] = {{at[0], at[1], stride > 2 ? at[2] : 0}, masses.empty() ? 1 : masses[i]};
        }
        std::fill(bodies + last, bodies + end * sliceWidth, Body{bodies[last - 1].at, 0});
        for (std::size_t quad = 4 * begin; quad < 4 * end; ++quad)
            bodies[firstQuad() + quad] = merged<4>(bodies + 4 * quad);
        for (std::size_t slice = begin; slice < end; ++slice)
            bodies[firstSlice() + slice] = merged<4>(bodies + firstQuad() + 4 * slice);
    };
    forEachUpward(leaves, [&](Index node) {
        all[node] = merged<2>(std::array{all[branch(node).children[0]], all[branch(node).children[1]]}.data());
    });
    return all;
}

Buffer<float> Tree::spreads(std::span<const Body> bodies) const {
    Buffer<float> all(bodies.size());
    const auto join = [&](std::size_t whole, std::initializer_list<std::size_t> parts) {
        float sum = 0;
        for (const std::size_t part : parts)
            sum += bodies[part].mass / std::max(bodies[whole].mass, 1e-30F) *
                   (all[part] + squaredDistance(bodies[part].at, bodies[whole].at));
        all[whole] = sum;
    };
    const auto joinFour = [&](std::size_t whole, std::size_t first) {
        join(whole, {first, first + 1, first + 2, first + 3});
    };
    const auto leaves = [&](std::size_t begin, std::size_t end) {
        std::fill(all.data() + begin * sliceWidth, all.data() + end * sliceWidth, 0.0F);
        for (std::size_t quad = 4 * begin; quad < 4 * end; ++quad)
            joinFour(firstQuad() + quad, 4 * quad);
        for (std::size_t slice = begin; slice < end; ++slice)
            joinFour(firstSlice() + slice, firstQuad() + 4 * slice);
    };
    forEachUpward(leaves, [&](Index node) { join(node, {branch(node).children[0], branch(node).children[1]}); });
    return all;
}

} // namespace driftmap
