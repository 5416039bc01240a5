#include "engine/embedding/neighbors/bit_sets.h"

#include "engine/base/core/limits.h"
#include "engine/base/core/parallel.h"
#include "engine/base/kernels/dense.h"

namespace driftmap {

BitSets::BitSets(const PreparedData& data) : words_(divideUp(data.codings.size(), 64)), sizes_(data.points()) {
    requireMemory(double(data.points()) * double(words_) * 8, "The Jaccard distance");
    bits_.resize(data.points() * words_);
    const std::vector<double> weights = data.featureWeights();
    std::vector<float> zeros;
    for (const Coding& coding : data.codings)
        zeros.push_back(coding.encode(0));
    parallelFor(data.points(), 256, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            std::uint64_t* const row = &bits_[i * words_];
            const auto mark = [&](std::size_t j, bool present) {
                row[j / 64] |= std::uint64_t{present && weights[j] > 0} << j % 64;
            };
            if (data.sparse)
                for (std::size_t e = data.sparse->offsets[i]; e < data.sparse->offsets[i + 1]; ++e)
                    mark(data.sparse->targets[e], data.sparse->weights[e] != 0);
            else
                for (std::size_t j = 0; j < zeros.size(); ++j)
                    mark(j, data.features(i, j) != zeros[j]);
            sizes_[i] = countSharedBits(row, row, words_);
        }
    });
}

float BitSets::distance(std::size_t i, std::size_t j) const {
    const std::size_t shared = countSharedBits(&bits_[i * words_], &bits_[j * words_], words_);
    const std::size_t either = sizes_[i] + sizes_[j] - shared;
    return either == 0 ? 1 : float(either - shared) / float(either);
}

} // namespace driftmap
