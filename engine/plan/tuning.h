// The numbers that were tuned or taken from a paper, each with its reason. Changing one changes maps.
#pragma once

#include <cstddef>

namespace driftmap::tuning {

// Neighbor search

/// Multiply-adds that take a fraction of a second. Up to here `auto` searches exactly.
constexpr double quickExactWork = 3e10;

// The spectral start

/// Below this Rayleigh quotient, the gaps between eigenvalues are within the solver's tolerance.
constexpr double resolvableRoughness = 3e-4;
/// A start needs the eigenvectors' broad shape only, and each digit more costs restarts.
constexpr float eigenTolerance = 8e-3F;
/// Lanczos vectors. Their orthogonalization is serial, so there are few.
constexpr int lanczosVectors = 14;
/// Each degree of the Chebyshev filter costs one parallel product, and saves serial Lanczos steps.
constexpr int filterDegree = 5;
/// In a neighbor graph, the leading eigenvalues of the random walk lie above this, and the bulk below.
constexpr float bulkEnd = 0.9F;
/// Only small, dense graphs have their leading eigenvalues in the bulk. Up to this size they are solved unfiltered.
constexpr std::size_t largestUnfiltered = 20'000;
/// A graph beyond this size that nearly falls apart has many smooth eigenvectors, each about some small part.
constexpr std::size_t largestFragile = 100'000;
/// Such a graph is known by an eigenmap that is smoother than this.
constexpr double fragileRoughness = 3 * resolvableRoughness;
/// Noise in the solver's first vector, over the guess's radius, so that it has a part along every eigenvector.
constexpr double eigenGuessNoise = 0.1;

// Repulsion

/// While normalized, the samples that a point needs grow with n. From here on `auto` takes the cheaper tree.
constexpr std::size_t fewestPointsForTree = 80'000;
/// `auto`'s opening angle. It is coarse, but still less noisy than the samples that it replaces.
constexpr double autoTheta = 0.9;
/// For measurements: exact up to this size, and else at an angle that errs by a few percent at most.
constexpr std::size_t largestMeasuredExactly = 2000;
constexpr double measuringTheta = 0.6;
/// Samples for each point when only c is wanted, which averages over all points.
constexpr std::size_t samplesForWeight = 64;
/// λ. Four random points for each unit of weight give UMAP's picture under the Cauchy kernel. The Gaussian reaches
/// only nearby, and needs Elastic Embedding's 100. Under a power kernel λ sets only the scale.
constexpr double cauchyRepulsion = 4;
constexpr double gaussianRepulsion = 100;
constexpr double powerRepulsion = 1;
/// GDR weighs each negative sample by 1 − p̄, which uniform affinities would bring to zero.
constexpr double leastGdrRepulsion = 0.1;
/// A bound on c, so that a map that has lost all its near pairs cannot overflow a float.
constexpr double greatestWeight = 1e12;
/// Floors that keep a point without edges in the tree, and a weight out of the slow numbers just above zero.
constexpr float leastMass = 1e-6F;
constexpr float leastEdgeWeight = 1e-20F;

/// Samples for each point at the end of a phase, and the share of them at its start. Noise does no harm while the
/// steps are large, so the samples start few. After a change there is a map to keep, and they start higher.
struct BlockSamples {
    double last;
    double firstShare;
    double firstShareAfterChange;
};
constexpr BlockSamples normalizedSamples{2048, 0.2, 0.5};
constexpr BlockSamples unnormalizedSamples{640, 0.05, 0.05};
/// Exaggeration weakens the repulsion and its noise, so it needs fewer samples, down to two vectors of 32.
constexpr double fewestExaggeratedSamples = 64;

/// The noise of sampled, normalized repulsion that a full step can bear. Above it the rate falls in proportion.
constexpr double bearableNoise = 20;
/// An attraction that fades with distance faster than KL's cannot win a stray point back, and bears this much less.
constexpr double fadingAttractionCaution = 12;

// Schedules

/// What an update rule does when nothing else is asked for.
struct ScheduleDefaults {
    int epochs;
    int exaggeratedEpochs;
    double exaggeration;
};

/// As published: openTSNE's, the GDR authors' and umap-learn's.
constexpr ScheduleDefaults tsneSchedule{750, 250, 12};
constexpr ScheduleDefaults unnormalizedTsneSchedule{750, 250, 1};
constexpr ScheduleDefaults normalizedGdrSchedule{500, 250, 4};
constexpr ScheduleDefaults gdrSchedule{200, 50, 1};
constexpr ScheduleDefaults smallUmapSchedule{500, 50, 1};
constexpr ScheduleDefaults umapSchedule{200, 50, 1};
constexpr std::size_t largestSmallUmap = 10'000;

/// The annealed rule's, by size. Small data gets more epochs, since they cost it next to nothing.
struct SchedulesBySize {
    ScheduleDefaults small;
    ScheduleDefaults medium;
    ScheduleDefaults large;
};
constexpr std::size_t largestSmall = 20'000;
constexpr std::size_t largestMedium = 250'000;
/// Springs gather their groups without exaggeration.
constexpr SchedulesBySize springSchedules{{750, 100, 1}, {500, 100, 1}, {500, 100, 1}};
/// A network's hubs would swallow their neighbors under t-SNE's 12.
constexpr SchedulesBySize networkSchedules{{750, 100, 4}, {500, 100, 4}, {500, 100, 4}};
constexpr SchedulesBySize normalizedSchedules{{750, 150, 12}, {650, 150, 12}, {500, 150, 12}};
/// The more points there are, the longer the far ones take to hear of each other.
constexpr SchedulesBySize unnormalizedSchedules{{500, 35, 4}, {200, 35, 4}, {240, 150, 4}};

// Steps

/// The annealed rule. Its rate falls as a power of the cooling, which goes from 1 to 0 over the end of a phase.
struct Annealing {
    double rate;
    double coolingShare; ///< of the phase
    double finalCooling; ///< where the cooling stops, so that the last epochs are not wasted
    double power;
    double momentum;
    double finalMomentum;
    float longestForce; ///< for each unit of a point's degree
};
/// Springs that do not slacken with length are stable only below a rate of 1 + momentum.
constexpr Annealing springAnnealing{1.5, 0.5, 0, 2, 0.9, 0.9, 1};
/// The map must grow many times over, so forces are hardly clipped.
constexpr Annealing normalizedAnnealing{4, 0.5, 0, 1, 0.8, 0.8, 4};
/// UMAP's repulsion is steep nearby, so it is clipped hard. Momentum falls with the rate, or it would outlast it.
constexpr Annealing unnormalizedAnnealing{4, 0.55, 0.15, 3, 0.9, 0.7, 0.3F};

/// As published. UMAP's gradient is twice our force, and t-SNE's is four times it over Σ p.
constexpr float tsneMomentum = 0.8F;
constexpr float tsneLongestStep = 5;
constexpr float tsneGradientFactor = 4;
constexpr float umapGradientFactor = 2;
constexpr float umapLargestComponent = 4;
constexpr float gdrMomentum = 0.9F;
constexpr float gdrLargestComponent = 1;
constexpr float gdrPointsPerRate = 500;
/// Jacobs's gains as t-SNE has them: the step up, the factor down, and the bounds.
constexpr float gainStep = 0.2F;
constexpr float gainDecay = 0.8F;
constexpr float leastGain = 0.01F;
constexpr float greatestGain = 1000;
/// A limit for safety, whether or not forces are clipped.
constexpr float longestStep = 16;

// Scales, as RMS radii

/// t-SNE's published start, and about UMAP's, which fills a square of side 10 to 20.
constexpr double tsneStartRadius = 1e-4;
constexpr double umapStartRadius = 5;
/// The annealed rule starts near the size that exaggeration leads to.
constexpr double normalizedStartRadius = 1;
constexpr double unnormalizedStartRadius = 4;
/// An unnormalized map's, whatever its number of points. A wider one shatters into specks, since its groups condense
/// before they can draw together.
constexpr double unnormalizedRadius = 6;
/// A long, thin graph such as a road map would be blown into a disc on its way to full size. It starts with edges of
/// about this length instead.
constexpr double thinGraphEdge = 0.35;
/// A power kernel's map stays clear of the kernel's softening below, and of a float's rounding above.
constexpr double leastPowerRadius = 1;
constexpr double greatestPowerRadius = 300;
/// How far one epoch may shrink or stretch a normalized power kernel's map toward its resting size.
constexpr double leastStretch = 0.7;
constexpr double greatestStretch = 1.5;

} // namespace driftmap::tuning
