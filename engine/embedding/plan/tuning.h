// The numbers that were tuned or taken from a paper, each with its reason. Changing one changes maps.
#pragma once

#include "engine/embedding/plan/pacing.h"

#include <cmath>
#include <cstddef>

namespace driftmap::tuning {

// Neighbor search

/// Multiply-adds that take a fraction of a second. Up to here `auto` searches exactly.
constexpr double quickExactWork = 1e10;
/// Rows whose true neighbors tell an approximate search how well it does, to about a percent.
constexpr std::size_t calibrationRows = 128;
/// Up to this many columns a k-d tree is exact and as quick as the approximate search. It doubles its time with each
/// more.
constexpr std::size_t mostQuickTreeColumns = 4;
/// Rows for each cell, before they overlap. Smaller cells find more for each pair, and take longer to find.
constexpr std::size_t cellSize = 48;
/// The share of the true neighbors that must be in a shared cell.
constexpr double recallInCells = 0.88;
/// These bound the work for a row, however hard the data is.
constexpr std::size_t widestFanOut = 8;
constexpr int mostRefinements = 2;
/// Neighbors' neighbors are looked at until this is reached, among this many in each direction, at most 16.
constexpr double enoughRecall = 0.93;
constexpr std::size_t refinementBreadth = 16;
constexpr std::size_t shortestList = 16;
/// Up to this many values a search takes no time to speak of, and aims higher.
constexpr std::size_t largestQuickSearch = 3'000'000;
constexpr double enoughQuickRecall = 0.985;
constexpr int mostQuickRefinements = 5;
/// Rows are rounded to bytes from this shape on. Below it, the products are a small part of the search.
constexpr std::size_t fewestRoundedColumns = 64;
constexpr std::size_t fewestRoundedRows = 2000;
/// Up to this many values, the bytes stay in memory after the search, for scores and for new rows.
constexpr std::size_t largestKeptInBytes = 128'000'000;
/// A squared distance must be this many times the squared rounding error. Even in pure noise, the error is then half
/// the spread of the distances.
constexpr float leastResolvedOverError = 16;
/// If more of the rows fall short of that, all are compared in floats.
constexpr double mostUnresolvedShare = 0.3;
/// A list of rounded distances has one spare entry for so many neighbors, and the floats choose among them.
constexpr std::size_t neighborsPerSpare = 7;
/// An exact search lets the bytes rule pairs out, if at most this share of them is left to be measured one by one.
constexpr double mostMeasuredShare = 0.06;
/// An approximate search of sparse rows visits so many postings for each row, and so many more for each of its entries.
/// That covers the rare columns, which tell most, and keeps the time linear.
constexpr std::size_t postingsPerRow = 1500;
constexpr std::size_t postingsPerEntry = 64;
/// Overlaps from the heads of the lists are too low, so several times as many rows as are wanted are measured in full.
constexpr std::size_t sparseCandidatesPerNeighbor = 4;
/// A visit to a posting jumps about in memory, and takes as long as this many multiply-adds.
constexpr double workPerPosting = 100;

/// A device compares all pairs in leaves of so many rows. All pairs of a few leaves' rows cost no more than the trees
/// would.
constexpr std::size_t deviceLeaf = 1024;
constexpr std::size_t mostDeviceLeavesSearchedExactly = 8;
/// After the first trees, each is followed by a look at the neighbors' neighbors, among so many in each direction (at
/// most 16). The search ends when the two together bring less than this share of new neighbors.
constexpr int deviceTreesBeforeRefining = 3;
constexpr int mostDeviceTrees = 12;
constexpr std::size_t deviceBreadth = 16;
constexpr double settledShareOfNeighbors = 0.05;

// Multiscale affinities

/// The wide scale has up to this many times the neighbors. Flat weights out to there mend the recall with normalization
/// on. The factor is at most the first number over the rows, since larger data gains little and has no time for it.
constexpr double largestWidened = 30'000;
constexpr double greatestWidening = 2.5;
/// Neighbors beyond these are a wide scale already, or are too large a part of a small table.
constexpr std::size_t mostWidenedNeighbors = 90;
constexpr std::size_t leastRowsPerWidenedNeighbor = 10;
/// The wide scale's share of a row's weight, and its perplexity over its number of neighbors. A larger share blurs
/// thin classes that lie side by side, and keeps t-SNE's groups from filling their disc.
constexpr double wideScaleShare = 0.35;
constexpr double widePerplexityShare = 0.9;
/// What is left of an edge to a row that does not list this one. These mostly lead to hubs, and across gaps.
constexpr double oneWayEdgeShare = 0.55;
/// With normalization off, wider affinities take longer to settle.
constexpr double widenedScheduleFactor = 2;

// The dial

/// The odds t / (1 − t) over those of the dial's position. Without it, most of the change would lie in the last fifth.
constexpr double dialOdds = 11;
/// Points keep their momentum through a turn of up to this much.
constexpr double longestSmoothTurn = 0.25;
/// t-SNE's map is wider than UMAP's by this power of the points over λ, in units of so many.
constexpr double widthPower = 0.31;
constexpr double pointsOfEqualWidth = 8;
/// Groups repel with the inverse cube of their distance, so a map's width is this root of the time that it has grown.
constexpr double growthRoot = 4;
/// A map that is too wide for the dial is shrunk by so much more, as a power, for its pieces to find each other.
constexpr double shrinkingOvershoot = 0.15;

// The broad shape

/// Beyond `largestWidened` rows it is found only for data that three components nearly hold, and beyond this not at
/// all.
constexpr std::size_t largestWithBroadShape = 100'000;
/// Each landmark along the graph costs a search for shortest paths.
constexpr std::size_t straightLandmarks = 128;
constexpr std::size_t straightLandmarksOfLargeData = 32;
constexpr std::size_t geodesicLandmarks = 32;
/// There is nothing to unroll if the straight distances fit as well as this. Nor is there if the paths from a few
/// landmarks differ from straight lines by less than this share of the misfit, which large data is asked first.
constexpr double negligibleMisfit = 1e-3;
constexpr std::size_t bendingLandmarks = 2;
constexpr double leastBending = 0.3;
/// Paths of the longer edges would cut across the folds of a sheet.
constexpr std::size_t geodesicNeighbors = 10;
constexpr int landmarkMajorizations = 100;
constexpr int pointMajorizations = 12;
/// Distances along the graph always fit a little better. They win if they leave at most this share of the misfit.
constexpr double mostGeodesicMisfit = 0.25;
/// The anchor follows the fit to this power. A shape that fits by half is mostly an artifact, and costs accuracy.
constexpr double anchorFitPower = 4;

// Near-copies

/// An edge is strong if it has this share of the mean weight.
constexpr float strongEdgeShare = 0.4F;
/// A near-duplicate group has at most one in so many of all rows. Larger sets are groups in their own right.
constexpr std::size_t fewestNearDuplicateGroups = 400;
/// A few stray near-duplicates do a map no harm.
constexpr double leastShareOfNearDuplicates = 0.1;

/// Heavier links separate the large groups better, and blur the small ones.
constexpr float linkWeight = 0.7F;

// Labels as a guide, with a weight w from 0 to 1

/// An edge between two classes is weakened by exp(−w acrossClassesDecay), and one to a point of unknown class by
/// exp(−w unknownClassDecay). At w = 0.5 these are umap-learn's factors.
constexpr double acrossClassesDecay = 10;
constexpr double unknownClassDecay = 2;
/// Each ring links a point to two random others of its class. With two rings, a class hangs together as a whole.
constexpr std::size_t classRings = 2;
/// A link weighs w to this power times the mean edge. At the usual w of 0.5 it must be faint, or it would pull the
/// subtypes of a class into one. At 1 it does.
constexpr double classLinkPower = 7;
constexpr double targetLinkPower = 2;

/// A point is linked to so many others that are nearest in a continuous target.
constexpr std::size_t targetNeighbors = 4;

// The spectral start

/// `auto` takes it for rows that three components nearly hold. They form a sheet, which a flat projection may fold.
constexpr double leastShareOfSheet = 0.9;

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

/// `auto`'s opening angle. A finer one costs much more, and gives hardly better maps.
constexpr double autoTheta = 0.92;
/// A coarse tree lets a group feel a force of its own making, and in the long run of a small table it would wander off.
/// Below this many rows the angle falls with a power of their number, down to a share.
constexpr double smallestAtAutoTheta = 10'000;
constexpr double smallThetaPower = 0.35;
constexpr double leastThetaShare = 0.45;
/// Below this angle a tree's lists would take more memory than the data, and are made anew for each sum.
constexpr double leastThetaForLists = 0.2;
/// A tree is kept for this many epochs, or until such a share of its slices have their squared size grown by such a
/// factor.
constexpr int treeLifetime = 16;
constexpr int epochsBetweenChecks = 4;
/// A device cannot look at its tree without waiting, so it keeps one for a fixed, shorter time.
constexpr int deviceTreeLifetime = 8;
/// Stretches of a curve are less compact than a k-d tree's cells. At this share of the angle, a device is as accurate
/// as the CPU.
constexpr double deviceThetaShare = 0.7;
constexpr double outgrownShare = 0.3;
constexpr float outgrownSpan = 9;
/// A slice whose squared size is below this share of the kernel's flat middle is as good as a point.
constexpr float negligibleSpan = 1;
/// For measurements: exact up to this size, and else at an angle that errs by a few percent at most.
constexpr std::size_t largestMeasuredExactly = 2000;
constexpr double measuringTheta = 0.6;
/// Samples for each point when only c is wanted, which averages over all points.
constexpr std::size_t samplesForWeight = 64;
/// λ. Four random points for each unit of weight give UMAP's picture under the Cauchy kernel, and more if its repulsion
/// is soft nearby. The Gaussian reaches only nearby, and needs Elastic Embedding's 100. Under a power kernel λ sets
/// only the scale.
constexpr double cauchyRepulsion = 4;
constexpr double softCauchyRepulsion = 11;
constexpr double gaussianRepulsion = 100;
constexpr double powerRepulsion = 1;
/// t-SNE's own λ grows with the number of points, and for a small table is no more than the usual one. For the two
/// pictures to differ there, λ falls with this power of the size below the first number, down to a share.
constexpr double smallestFullyRepelled = 5000;
constexpr double smallRepulsionPower = 0.4;
constexpr double leastRepulsionShare = 0.35;
/// Summed without noise, UMAP's repulsion sets near points into an even lattice. With a core of 1 they clump into
/// strings instead.
constexpr float repulsionCore = 0.4F;
/// With b below 1, attraction grows without bound as two points meet, and a soft core lets them clump into grains. The
/// core's logarithm falls by so much for each unit of 1 − b.
constexpr float coreHardening = 4.7F;
/// Beyond three dimensions there is no lattice to avoid. Repulsion is then nearly as hard as UMAP's, which
/// keeps small groups apart.
constexpr float repulsionCoreInManyAxes = 0.05F;
/// GDR weighs each negative sample by 1 − p̄, which uniform affinities would bring to zero.
constexpr double leastGdrRepulsion = 0.1;
/// A bound on c, so that a map that has lost all its near pairs cannot overflow a float.
constexpr double greatestWeight = 1e12;
/// Floors that keep a point without edges in the tree, and a weight out of the slow numbers just above zero.
constexpr float leastMass = 1e-6F;
constexpr float leastEdgeWeight = 1e-20F;

/// Noise does no harm while the steps are large, so the samples start few. After a change there is a map to keep, and
/// they start higher.
constexpr BlockSamples normalizedSamples{2048, 0.2, 0.5};
constexpr BlockSamples unnormalizedSamples{640, 0.05, 0.05};
/// Beyond three dimensions a sample is seldom close, and so makes less noise.
constexpr BlockSamples normalizedSamplesInManyAxes{768, 0.3, 0.5};
constexpr BlockSamples unnormalizedSamplesInManyAxes{256, 0.15, 0.15};
/// Exaggeration weakens the repulsion and its noise, so it needs fewer samples, down to two vectors of 32.
constexpr double fewestExaggeratedSamples = 64;

/// The noise of sampled, normalized repulsion that a full step can bear. Above it the rate falls in proportion.
constexpr double bearableNoise = 20;
/// An attraction that fades with distance faster than KL's cannot win a stray point back, and bears this much less.
constexpr double fadingAttractionCaution = 12;

/// What `anchor` 1 stands for. The softening is a squared radius, below which the tie loosens, so that groups can form.
struct AnchorTie {
    double strength;
    double softening;
    double ofFlatShape; ///< the `anchor` that a broad shape gets if it fits perfectly
};
constexpr AnchorTie normalizedAnchor{1.25, 100, 0.3};
constexpr AnchorTie unnormalizedAnchor{0.3, 1, 0.6};

/// densMAP's addition to the variance of the map's radii, which keeps an even map from being torn about.
constexpr double radiusVarianceShift = 0.1;
/// A squared radius in the map counts as no less than this, so that points on one spot feel a finite force.
constexpr double leastSquaredRadius = 1e-3;
/// In the data, the same as a share of the median, for rows that have only copies as neighbors.
constexpr double leastShareOfUsualRadius = 1e-3;

/// Where a loss takes the logarithm of p, this share of the affinities is spread over all pairs.
constexpr double affinityFloorShare = 0.01;
/// How much stiffer the cost of false neighbors is than that of missed ones.
constexpr double falseNeighborStiffness = 6;

// The novelty of a new row

/// Its distance to so many neighbors is averaged. With more, a row beside a small group of the map would count as
/// novel.
constexpr std::ptrdiff_t noveltyNeighbors = 3;
/// The most that is usual is what this share of the map's rows stay below, so one in a hundred like rows is called
/// novel.
constexpr double usualShareOfRows = 0.99;
/// So that a few wild rows of the map cannot excuse all new ones, it is at most so many times what this share stay
/// below.
constexpr float mostUsualReachOverCommon = 4;
constexpr double commonShareOfRows = 0.9;

// Other data

/// `moved` is a share of so many neighbors.
constexpr std::size_t comparedNeighbors = 15;
/// A neighbor that is farther than the last by less than this factor is as near, so that rounding and ties move
/// nothing.
constexpr float equalReach = 1.0001F;
/// The `anchor` that `tie` 1 stands for. Firmer ties cost recall, and looser ones let unchanged rows wander.
constexpr double anchorOfTie = 8;
/// A point is tied by this power of the share of its neighbors that it keeps.
constexpr float holdPower = 4;
/// If no point is tied, the exaggeration lasts so many times as long as at a start, since the points begin in the
/// wrong groups.
constexpr double regroupingOverStart = 2.5;

// Networks

/// Closeness and betweenness start from as many nodes as this many visits to edges allow, and at least from so many.
constexpr double centralityWork = 2e8;
constexpr std::size_t fewestCentralityPivots = 64;
/// Eigenvector centrality is sought until its residual is this share of the mean degree. A chain of n nodes takes n / 2
/// steps, and most networks a few dozen.
constexpr double eigenvectorResidual = 1e-11;
constexpr std::size_t mostEigenvectorSteps = 20'000;
/// The share of the mass that all nodes have alike. A leaf has no betweenness, and would not be repelled at all.
constexpr double evenMassShare = 0.2;
/// The room for a node, over the map's width: at most this, and so much over the root of their number. Past the last
/// size they are specks until one zooms in, and the room shrinks faster.
constexpr double widestSpacing = 0.04;
constexpr double spacingOfOne = 0.2;
constexpr double largestSpacedForView = 1000;
/// A network with more edges for each node than this keeps them short, and so stiff. Its rate falls with the root of
/// their number, down to a share.
constexpr double sparseNetworkEdges = 4;
constexpr double leastNetworkRateShare = 0.3;
/// A small network is close-knit if two nodes have this many neighbors in common on average, which is k² / n for k
/// edges at each node. In a larger one, a few heavy edges may form long chains that need momentum.
constexpr double closeKnitCommonNeighbors = 4;
constexpr std::size_t largestCloseKnit = 500;
/// Nodes lie on one spot if they are closer than this share of their radius. Up to so many are spread on a circle.
constexpr float stackedShare = 0.5F;
constexpr std::size_t largestPolygon = 12;
/// The strip of small components may be this high, over the main one's half width.
constexpr float tallestStrip = 0.6F;
/// If even the main component has fewer nodes, its edges are about as long as it is wide. The components then lie
/// farther apart, so that the gaps between them are longer than the edges.
constexpr double tinyComponent = 36;

// Schedules

/// As published: openTSNE's, the GDR authors' and umap-learn's.
constexpr ScheduleDefaults tsneSchedule{750, 250, 12};
constexpr ScheduleDefaults unnormalizedTsneSchedule{750, 250, 1};
constexpr ScheduleDefaults normalizedGdrSchedule{500, 250, 4};
constexpr ScheduleDefaults gdrSchedule{200, 50, 1};
constexpr ScheduleDefaults smallUmapSchedule{500, 50, 1};
constexpr ScheduleDefaults umapSchedule{200, 50, 1};
constexpr std::size_t largestSmallUmap = 10'000;

/// The annealed rule's, for `usualSize` points or more. Fewer get more epochs, which cost them next to nothing: the
/// ratio of the sizes to this power, up to a bound.
constexpr double usualSize = 60'000;
constexpr double smallDataPower = 0.4;
constexpr double mostStretchedSchedule = 3;
constexpr ScheduleDefaults normalizedSchedule{260, 30, 4};
constexpr ScheduleDefaults unnormalizedSchedule{120, 20, 2};
/// Springs gather their groups without exaggeration, and slowly.
constexpr ScheduleDefaults springSchedule{400, 80, 1};
/// Sampling noise must be averaged out as the steps shrink, in up to three dimensions.
constexpr double sampledScheduleFactor = 2;

// Steps

/// Springs that do not slacken with length are stable only below a rate of 1 + momentum.
constexpr Annealing springAnnealing{1.5, 0.5, 0, 2, 0.9, 0.9, 1};
/// The clip keeps a point that has strayed onto the center of a large node from being thrown far out.
constexpr Annealing normalizedAnnealing{5, 0.5, 0, 1, 0.9, 0.8, 0.7F};
/// A close-knit network has no slow, long-range motion for momentum to speed up. It would only swing the nodes past
/// each other, into a worse order. Exaggeration would shrink such a network to a point, so it has none.
constexpr Annealing closeKnitAnnealing{1.3, 0.5, 0, 1, 0.3, 0.3, 0.7F};
/// Momentum would add up sampling noise.
constexpr Annealing sampledAnnealing{4, 0.5, 0, 1, 0.8, 0.8, 4};
/// Repulsion is strong in a crowd, so it is clipped hard.
constexpr Annealing unnormalizedAnnealing{3, 0.7, 0, 1.5, 0.85, 0.85, 0.5F};
/// Gaps open slowly, and cost no neighbors. The long run of a small table bears the momentum that opens them wide,
/// unless sampling noise or the stiff term of density is there to be swung by it.
constexpr Annealing smallUnnormalizedAnnealing{3, 0.7, 0, 1.5, 0.955, 0.955, 0.5F};

/// Momentum remembers 1 / (1 − momentum) epochs. A phase must last so many times as long for the swings to die down,
/// though any bears the second number.
constexpr double memoriesInPhase = 22;
constexpr double briefMomentum = 0.85;

/// Under the spectral direction a rate of 1 is a full step for the attraction.
constexpr Annealing spectralAnnealing{0.7, 0.3, 0, 1, 0.9, 0.9, INFINITY};
constexpr int spectralSpeedup = 2;
/// Added to the Laplacian's diagonal, as a share of it. Without it, repulsion would fling whole groups about.
constexpr double spectralDamping = 0.1;
/// The same as a share of the degree, for a point whose edges have gone slack, or which has none.
constexpr double spectralFloor = 3e-3;
/// What is kept of the momentum once it runs uphill.
constexpr float uphillMomentumShare = 0.5F;
/// Epochs for which one matrix serves.
constexpr int spectralLifetime = 8;
/// Cholesky's factor is used if it takes at most this many multiplications for each entry of the matrix, and this many
/// rows.
constexpr double mostFactorWork = 2000;
constexpr std::size_t largestFactored = 300'000;
/// Conjugate gradients need only find a good direction, and not the exact one.
constexpr int conjugateGradientSteps = 12;

/// As published. UMAP's gradient is twice our force, and t-SNE's is four times it over Σ p.
constexpr float tsneMomentum = 0.8F;
constexpr float tsneLongestStep = 5;
constexpr float tsneGradientFactor = 4;
constexpr float umapGradientFactor = 2;
constexpr float umapLargestComponent = 4;
/// The GDR authors' code multiplies UMAP's gradient by t-SNE's 4 as well.
constexpr float gdrGradientFactor = 8;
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

/// The range of `learning-rate` that is acted on. Below it a run ends before its groups have formed. The rules with
/// gains begin to mix classes at about 20.
constexpr float leastRate = 0.1F;
constexpr float greatestRate = 4;
/// While normalized and without gains, an overshoot lowers Σ q, which raises c and the next overshoot. That runs away
/// between 2 and 4, and so does the spectral direction, whose usual step is nearly a full one.
constexpr float greatestFragileRate = 1.5F;
/// This keeps `springAnnealing` below its bound of 1 + momentum.
constexpr float greatestSpringRate = 1.25F;

// Scales, as RMS radii

/// t-SNE's published start, and about UMAP's, which fills a square of side 10 to 20.
constexpr double tsneStartRadius = 1e-4;
constexpr double umapStartRadius = 5;
/// The annealed rule starts near the size that exaggeration leads to.
constexpr double normalizedStartRadius = 1;
constexpr double unnormalizedStartRadius = 8;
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

// Ruined maps

/// Points that are looked at, which gives a share to about two percent, and the neighbors of each.
constexpr std::size_t soundnessSample = 256;
constexpr std::size_t soundnessNeighbors = 10;
/// A graph of fewer neighbors falls apart into shreds.
constexpr std::size_t fewestSoundnessNeighbors = 4;
/// The shares of the map that count as nearby, for kept neighbors and for the spread.
constexpr double neighborhoodShare = 0.05;
constexpr double spreadShare = 0.01;
/// Good maps of the digits keep at most 0.28 less of the neighbors than the control, and those with mixed classes at
/// least 0.32 less.
constexpr double ruinousLossOfNeighbors = 0.3;
/// A map that keeps less than this is not far from a random one.
constexpr double scatteredNeighbors = 0.25;
/// Below this spread a hundredth of the points lie within half a pixel. Repeated rows do so in the control too.
constexpr double collapsedSpread = 7e-4;
constexpr double collapsedShareOfControl = 0.05;
/// By then the default method keeps nearly all the neighbors that it ever will.
constexpr int controlEpochs = 60;
/// A shorter run is still on its way, and in a smaller map chance decides too much.
constexpr int fewestJudgedEpochs = 30;
constexpr std::size_t fewestJudgedPoints = 50;
/// A run of this length, or of half its rule's usual one, has had time to make a map.
constexpr int ampleEpochs = 200;

// Separate groups

/// A dip must be surely below this share of the density on both sides, by so many standard errors. That is
/// many, since clusters are cut where chance has thinned the rows.
constexpr double valleyShare = 0.8;
constexpr double leastValleyEvidence = 3.9;
/// Chance cannot thin the whole of a contact that has this many links, so less will do there.
constexpr std::size_t broadContactLinks = 100;
constexpr double leastBroadValleyEvidence = 3.3;
/// The tube about the line holds this share of the narrower part's rows.
constexpr double tubeShare = 0.85;
/// This share of the variance is added in each direction before the discriminant is found. Without it, the bend of a
/// thin curve would pass for a gap.
constexpr double discriminantShrinkage = 0.3;
/// Two parts do not touch if they have less than this share of the links that each has with its closest neighbor.
constexpr double strayLinkShare = 0.15;
/// A neighbor is no link if it is this many times as far as the row's second nearest, and as a usual row's last.
constexpr double leapOverReach = 10;
/// Among fewer rows, even an empty stretch is too little evidence.
constexpr std::size_t fewestRowsForDip = 50;
/// A cluster of fewer rows does not join two groups.
constexpr std::size_t smallestBridge = 12;
/// The parts besides the two whose rows may lie in the tube.
constexpr std::size_t partsAroundTest = 12;
/// A test takes at most about so many rows in all, and of the smaller part between the other two numbers.
constexpr std::size_t mostRowsInTest = 3500;
constexpr double leastPartInTest = 100;
constexpr double amplePartInTest = 600;
/// Clusters without links are joined only if one step of a count or a category is this share of the way between them.
/// Each is tested against so many of the nearest.
constexpr double bridgingStep = 0.4;
constexpr std::size_t unlinkedPartsTested = 8;
/// Below this a cluster is not to be relied on, as Hennig advises.
constexpr double leastStability = 0.6;
/// How often the clusters are found again for their stability, up to a size and beyond it.
constexpr std::size_t resamples = 10;
constexpr std::size_t largestOftenResampled = 20'000;
constexpr std::size_t resamplesOfLargeData = 4;

// A map's errors

/// A neighbor lies elsewhere on the map if this share of the points is nearer, or twice the list's length if that is
/// more.
constexpr double elsewhereShare = 0.01;
/// Links are bundled by cells of the map: one for so many points, and at most so many.
constexpr std::size_t pointsPerMapCell = 70;
constexpr std::size_t mostMapCells = 120;
/// The map has a gap where the nearest point is this many times as far as a usual point's tenth neighbor.
constexpr double gapOverSpacing = 2.2;
/// A tear has at least so many links, and a false contact so many points on each side. The largest few are kept.
constexpr std::size_t fewestTornLinks = 8;
constexpr std::size_t fewestTouchingPoints = 4;
constexpr std::size_t mostBundles = 12;
constexpr std::size_t otherSeeds = 3;

// New rows

/// So many of the nearest so far have so many of their own neighbors looked at.
constexpr std::size_t queryBreadth = 14;
/// The nearest neighbors at which a new row may start. Farther ones are hardly ever best.
constexpr std::size_t hostsTried = 15;
/// A row starts close to where it ends, so a few steps do, against about as many nodes as the epochs' lists have.
constexpr int approachingSteps = 3;
constexpr int placingSteps = 14;
constexpr std::size_t placingNodes = 80;

} // namespace driftmap::tuning
