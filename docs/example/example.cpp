#include <driftmap/embedding.h>

#include <iostream>
#include <random>

int main() {
    std::mt19937 random(1);
    std::vector<float> values; // 600 rows of 20 columns, in three groups
    for (int i = 0; i < 600 * 20; ++i)
        values.push_back(std::normal_distribution<float>(float(i / 20 % 3) * 3)(random));

    driftmap::Embedding map(driftmap::Data::dense(values, 20));
    while (map.epoch() < 100)
        map.step();
    map.change({.normalize = true}); // UMAP turns into t-SNE
    map.finish();

    const std::vector<float> xy = map.coordinates();
    for (std::size_t i = 0; i < 600; ++i)
        std::cout << xy[2 * i] << ' ' << xy[2 * i + 1] << ' ' << i % 3 << '\n';
}
