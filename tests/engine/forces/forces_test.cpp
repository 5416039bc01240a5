#include "engine/forces/attraction.h"
#include "engine/forces/repulsion.h"
#include "engine/kernels/instruction_set.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

namespace {

ForceModel modelOf(std::size_t points, const std::string& text) {
    const Settings settings = settingsOf(text);
    Stages stages(blobs(points, 5, 2));
    stages.update(settings, Stage::Affinities);
    return {stages.affinities(), settings};
}

/// KL when normalized and the cross-entropy otherwise, up to a constant, written out pair by pair.
double lossOf(const ForceModel& model, const Layout& layout) {
    double pull = 0;
    double push = 0;
    for (std::size_t i = 0; i < layout.size(); ++i) {
        for (std::size_t e = model.edges->offsets[i]; e < model.edges->offsets[i + 1]; ++e)
            pull += model.edges->weights[e] *
                    std::log1p(double(squaredDistance(layout.at(i), layout.at(model.edges->targets[e]))));
        for (std::size_t j = 0; j < layout.size(); ++j) {
            const double s = squaredDistance(layout.at(i), layout.at(j));
            push += i == j ? 0 : model.normalized ? 1 / (1 + s) : std::log1p(1 / (s + PairLaw::softening));
        }
    }
    return pull + (model.normalized ? model.edgeTotal * std::log(push) : model.fixedWeight * push);
}

} // namespace

class ForcesTest : public QObject {
    Q_OBJECT
private slots:
    void forcesAreTheLossesGradient() {
        for (const char* set : {"portable", "avx2", "avx512"}) {
            limitInstructionSet(set);
            for (const auto& [text, dimensions] :
                 {std::pair("normalize=on", 2), {"normalize=off", 2}, {"normalize=on", 3}}) {
                const ForceModel model = modelOf(70, text);
                Layout layout = scatter(70, dimensions, 3);
                const PairSums attraction = sumAttraction(model, layout);
                const PairSums repulsion = sampleRepulsion(model, layout, 70, 1);
                const double c = model.repulsionWeight(repulsion.total());
                for (std::size_t v = 0; v < layout.values().size(); v += 9) {
                    constexpr float step = 0x1p-8F;
                    layout.values()[v] += step;
                    const double above = lossOf(model, layout);
                    layout.values()[v] -= 2 * step;
                    const double slope = (above - lossOf(model, layout)) / (2 * step);
                    layout.values()[v] += step;
                    VERIFY_NEAR(c * repulsion.push.values()[v] - attraction.push.values()[v], -slope / 4, 0.01);
                }
            }
        }
    }

    void samplingIsUnbiased() {
        const ForceModel model = modelOf(300, "normalize=on");
        const Layout layout = scatter(300, 2, 1);
        const PairSums exact = sampleRepulsion(model, layout, 300, 0);
        std::vector<double> mean(300);
        for (std::uint64_t seed = 0; seed < 2000; ++seed) {
            const PairSums sampled = sampleRepulsion(model, layout, 40, seed);
            for (std::size_t i = 0; i < 300; ++i)
                mean[i] += sampled.push.axis(0)[i] / 2000;
        }
        QVERIFY(sampleRepulsion(model, layout, 40, 0).push != exact.push);
        for (std::size_t i = 0; i < 300; ++i)
            VERIFY_NEAR(mean[i], exact.push.axis(0)[i], 0.6);
    }
};

QTEST_APPLESS_MAIN(ForcesTest)
#include "forces_test.moc"
