#include "engine/embedding/forces/one_pair.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

class OnePairTest : public QObject {
    Q_OBJECT
private slots:
    void matchesTheClosedForms() {
        const OnePair tsne(objectiveOf(settingsOf("normalize=on")));
        const OnePair umap(objectiveOf(settingsOf("scalars=fitted amplify=off")));
        const OnePair frobenius(objectiveOf(settingsOf("loss=frobenius")));
        for (const float r : {0.2F, 0.7F, 1.0F, 3.5F}) {
            const double q = 1 / (1 + r * r);
            const double power = 1.577 * std::pow(r, 2 * 0.895);
            const auto net = [r](const OnePair& pair, float d) {
                const OnePair::Gradients gradients = pair.gradientsAt(std::array{r})[0];
                return gradients.attraction(pair.affinityAt(d)) - gradients.repulsion(pair.affinityAt(d));
            };
            for (const float d : {0.0F, 0.5F, 1.2F, 3.0F}) {
                const double p = std::exp(-d * d);
                VERIFY_NEAR(net(tsne, d), 4 * (p - q) * q * r, 2e-3);
                VERIFY_NEAR(net(frobenius, d), 4 * (p - q) * q * q * r, 2e-3);
                VERIFY_NEAR(net(umap, d),
                            4 * 0.895 * r / (1 + power) * (p * power / (r * r) - (1 - p) / (r * r + 1e-3)), 1e-2);
            }
            // In all three, the force vanishes where p = q.
            const auto zero = [r](const OnePair& pair) {
                return pair.distanceOf(pair.gradientsAt(std::array{r})[0].balancedAffinity());
            };
            VERIFY_NEAR(zero(tsne), std::sqrt(-std::log(q)), 2e-3);
            VERIFY_NEAR(zero(frobenius), std::sqrt(-std::log(q)), 2e-3);
            VERIFY_NEAR(zero(umap), std::sqrt(std::log1p(power)), 5e-3);
        }
    }

    void aRunsPairUsesItsWeights() {
        const Run run = finishedRun(blobs(100, 4, 2), "symmetric-attraction=on amplify=off epochs=1");
        const OnePair::Gradients gradients = OnePair(run.model(), 0.25, 3).gradientsAt(std::array{2.0F})[0];
        VERIFY_NEAR(gradients.attraction(0.5), 4 * 2 * 3 * 0.5 * 2 / 5, 5e-3);
        VERIFY_NEAR(gradients.repulsion(0.5), 4 * 0.25 * 2 / 20, 1e-3);
    }
};

QTEST_APPLESS_MAIN(OnePairTest)
#include "one_pair_test.moc"
