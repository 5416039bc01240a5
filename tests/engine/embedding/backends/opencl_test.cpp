#include "engine/base/platform/shared_library.h"
#include "engine/embedding/backends/opencl/device_affinities.h"
#include "engine/embedding/backends/opencl/device_search.h"
#include "engine/embedding/backends/opencl/device_sort.h"
#include "engine/embedding/backends/opencl/opencl_backend.h"
#include "engine/embedding/neighbors/tree_search.h"
#include "engine/embedding/quality/evaluator.h"
#include "engine/formats/saved/saved_map.h"
#include "tests/support/fixtures.h"

#include <QScopeGuard>
#include <QTest>
#include <cstring>
#include <fmt/format.h>

using namespace driftmap;

namespace {

const OpenCl& realOpenCl() {
    static const OpenCl real = openCl();
    return real;
}

/// As a lost device may: every call succeeds and no kernel runs. At most a kernel's event tells.
void dropKernels(bool givesEvents) {
    static char lost;
    static cl_event given;
    given = givesEvents ? reinterpret_cast<cl_event>(&lost) : nullptr;
    openCl().releaseEvent = [](cl_event event) {
        return event == given ? CL_SUCCESS : realOpenCl().releaseEvent(event);
    };
    openCl().enqueueNDRangeKernel = [](auto, auto, auto, auto, auto, auto, auto, auto, cl_event* event) {
        if (event)
            *event = given;
        return CL_SUCCESS;
    };
    openCl().getEventInfo = [](cl_event event, auto name, auto bytes, void* value, auto needed) {
        if (event != given)
            return realOpenCl().getEventInfo(event, name, bytes, value, needed);
        *static_cast<cl_int*>(value) = CL_OUT_OF_RESOURCES;
        return CL_SUCCESS;
    };
}

Layout forcesOf(const Backend& backend, const ForceModel& model, const Layout& layout) {
    const StepRule rule{.unit = 1, .longestStep = 1e9};
    return *backend.advance(OptimizerState::atRest(layout), {model, rule, Epoch::of(1, 5), nullptr}, {})
                .motion()
                .velocities;
}

} // namespace

class OpenclTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        QVERIFY(held_ = OpenClDevice::open(Device::OpenCl));
        realOpenCl();
    }

    void oneEpochMatchesTheExactOne_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<int>("dimensions");
        for (const char* text :
             {"", "normalize=on", "normalize=0.1", "normalize=0.5 scalars=fitted", "preset=ws-sne", "preset=tsne",
              "amplify=off", "scalars=fitted", "scalars=fitted amplify=off", "scalars=fitted normalize=on",
              "loss=frobenius", "loss=alpha order=0.5 normalize=on", "preset=sne", "preset=linlog",
              "preset=gdr samples=200", "preset=gdr-accelerated samples=200 normalize=on",
              "preset=gdr samples=200 edge-repulsion=on"})
            for (const int dimensions : {2, 3})
                QTest::addRow("%s in %d", text, dimensions) << text << dimensions;
    }

    void oneEpochMatchesTheExactOne() {
        QFETCH(const QString, text);
        QFETCH(const int, dimensions);
        const Run run =
            finishedRun(blobs(333, 6, 3), fmt::format("{} epochs=0 dimensions={}", text.toStdString(), dimensions));
        ForceModel model = run.model();
        model.estimator.theta = 0.3;
        ForceModel exact = model;
        if (!model.estimator.isSampled()) // samples go by a point's edges, so their mean is not the exact sum
            exact.estimator.method = RepulsionEstimator::Method::Exact;
        const auto stepOf = [&](const Backend& backend, const ForceModel& under) {
            const StepRule rule{.unit = 1, .longestStep = 1e9};
            // Two back ends draw different samples, so only their means can agree.
            const int epochs = model.estimator.isSampled() ? 100 : 1;
            const OptimizerState start = OptimizerState::atRest(scatter(333, dimensions, 2));
            Layout sum(333, dimensions);
            for (int epoch = 5; epoch < 5 + epochs; ++epoch) {
                const Motion motion = backend.advance(start, {under, rule, Epoch::of(1, epoch), nullptr}, {}).motion();
                std::ranges::transform(sum.values(), motion.velocities->values(), sum.values().begin(), std::plus());
            }
            return sum;
        };
        // Three dimensions take a GPU's way, with one point for each work-item.
        const auto device = openClBackend(Device::OpenCl, dimensions == 3 ? 1 : 0);
        QCOMPARE_LT(relativeError(stepOf(*device, model), stepOf(*cpuBackend(), exact)),
                    model.estimator.isSampled() ? 0.1 : 0.02);
        // The repulsion is also compared alone, since the attraction would hide an error in it.
        model.penalties = exact.penalties = {};
        model.objective.attractionFactor = exact.objective.attractionFactor = 0;
        QCOMPARE_LT(relativeError(stepOf(*device, model), stepOf(*cpuBackend(), exact)),
                    model.estimator.isSampled() ? 0.15 : 0.03);
    }

    void thePenaltiesMatch_data() {
        QTest::addColumn<QString>("text");
        for (const char* text : {"", "anchor=1 normalize=on", "anchor=1 normalize=0.4 dimensions=3",
                                 "density=2 auto-anchor=off", "density=2 anchor=1 normalize=on dimensions=3"})
            QTest::newRow(text) << text;
    }

    void thePenaltiesMatch() {
        QFETCH(const QString, text);
        const Run run = finishedRun(blobs(333, 6, 3), "device=opencl epochs=0 " + text.toStdString());
        QVERIFY(run.backend().description() != "cpu");
        ForceModel without = run.model();
        without.penalties = {};
        Layout mirrored = run.stages().start();
        std::swap_ranges(mirrored.axis(0), mirrored.axis(1), mirrored.axis(1));
        const Layout noise = scatter(333, mirrored.dimensions(), 2);
        std::ranges::transform(mirrored.values(), noise.values(), mirrored.values().begin(),
                               [](float own, float more) { return 5 * own + more; });
        ForceModel tied = run.model();
        tied.penalties.anchor = std::make_shared<Anchor>(Anchor::toPlaces(noise, tied.degrees, 0.2));
        for (const auto& [model, layout] : {std::pair{run.model(), noise}, {run.model(), mirrored}, {tied, mirrored}}) {
            const auto pullOf = [&, &model = model, &layout = layout](const Backend& backend) {
                Layout pull = forcesOf(backend, model, layout);
                std::ranges::transform(pull.values(), forcesOf(backend, without, layout).values(),
                                       pull.values().begin(), std::minus());
                return pull;
            };
            QCOMPARE_LT(relativeError(pullOf(run.backend()), pullOf(*cpuBackend())), 0.01);
        }
    }

    void theTreeIsAsFineAsTheCpus() {
        for (const std::string text : {"normalize=on", "normalize=off dimensions=3"}) {
            const Run run = finishedRun(blobs(4100, 8, 5), "epochs=60 " + text);
            ForceModel model = run.model();
            model.penalties = {};
            model.objective.attractionFactor = 0;
            ForceModel exact = model;
            exact.estimator.method = RepulsionEstimator::Method::Exact;
            const auto errorOn = [&](const Backend& backend) {
                return relativeError(forcesOf(backend, model, run.layout()),
                                     forcesOf(*cpuBackend(), exact, run.layout()));
            };
            for (const std::size_t width : {0, 1})
                QCOMPARE_LT(errorOn(*openClBackend(Device::OpenCl, width)), 1.2 * errorOn(*cpuBackend()));
        }
    }

    void theUpdateRulesMatch() {
        const Run run = finishedRun(blobs(333, 6, 3), "preset=tsne epochs=0 theta=0.2");
        const StepRule rule{.rate = 0.5,
                            .momentum = 0.8F,
                            .gains = true,
                            .longestForce = 0.3F,
                            .largestComponent = 0.25F,
                            .longestStep = 0.2F,
                            .exaggeration = 2};
        const auto after = [&](const Backend& backend) {
            OptimizerState state = OptimizerState::atRest(scatter(333, 2, 2));
            for (int epoch = 0; epoch < 3; ++epoch)
                state = backend.advance(state, {run.model(), rule, Epoch::of(1, epoch), nullptr}, {});
            return *state.positions();
        };
        const Layout device = after(*openClBackend(Device::OpenCl));
        const Layout cpu = after(*cpuBackend());
        QCOMPARE_GT(std::ranges::count_if(allIndices(333),
                                          [&](Index i) { return squaredDistance(device.at(i), cpu.at(i)) < 1e-5; }),
                    325);
    }

    void runsRepeatAndSurviveASave() {
        const auto data =
            std::make_shared<PreparedDataset>(loadPrepared(scratchFile("blobs.csv", blobsCsv(300, 12, 3)), {}));
        for (const std::string preset : {"default", "gdr", "gdr-accelerated", "tsne", "ws-sne"}) {
            const std::string text = "device=opencl epochs=120 preset=" + preset;
            const Run whole = finishedRun(data, text);
            QVERIFY2(whole.backend().description().starts_with("opencl") && purity(whole.layout(), 3) > 0.97,
                     preset.c_str());
            Run half(stagesOf(data), settingsOf(text));
            complete(half, {}, {}, 43);
            Map map = reopened(mapOf(data, half));
            Run resumed = resume(map).run.value();
            complete(resumed);
            complete(half);
            QVERIFY2(resumed.layout() == whole.layout() && half.layout() == whole.layout(), preset.c_str());
            StoredRuns onCpu = *map.stored;
            onCpu.run.settings.device = Device::Cpu;
            map.stored = std::make_shared<StoredRuns>(onCpu);
            resumed = resume(map).run.value();
            complete(resumed);
            QCOMPARE_GT(purity(resumed.layout(), 3), 0.97);
        }
    }

    void aFlipAndTheAnchorStayOnTheDeviceAndSmoothingLeavesIt() {
        const auto data = blobs(400, 10, 4);
        const Run flipped = finishedRun(data, "device=opencl", "50:normalize=on");
        QVERIFY(flipped.backend().description() != "cpu");
        VERIFY_NEAR(fill(flipped.layout()), fill(finishedRun(data, "", "50:normalize=on").layout()), 0.1);
        QVERIFY(finishedRun(data, "device=opencl", "50:anchor=1").backend().description() != "cpu");
        const Run smoothed = finishedRun(data, "device=opencl preset=sne", "50:smoothing=0.5");
        QCOMPARE(smoothed.backend().description(), "cpu");
        VERIFY_CONTAINS(textOf(smoothed.notes()), "does not carry smoothing");
    }

    void noDataMovesBetweenFrames() {
        Run run(stagesOf(blobs(400, 10, 4)), settingsOf("device=opencl normalize=0.5 density=1"));
        run.step();
        const std::size_t before = run.backend().work().bytes;
        while (run.epoch() + 1 < run.lastEpoch())
            run.step();
        QCOMPARE(run.backend().work().bytes, before);
        run.layout();
        QCOMPARE(run.backend().work().bytes, before + 400 * 2 * sizeof(float));

        run.change(settingsOf("device=opencl normalize=0.6 density=1"));
        run.step();
        QCOMPARE_LT(run.backend().work().bytes - before, run.model().local->bytes() / 2);
    }

    void keysAreSorted() {
        Random random(3);
        for (const auto& [count, span] :
             {std::pair<std::size_t, std::size_t>{1, 8}, {5, 8}, {1000, 32}, {4097, 8192}, {300'001, 1 << 19}}) {
            std::vector<cl_ulong> keys(count);
            std::ranges::generate(keys, [&] { return random.next() >> 52 << 28; });
            DeviceKeys onDevice(*held_, count);
            onDevice.keys = held_->upload(keys);
            onDevice.sort(*held_, span);
            std::vector<cl_ulong> sorted(count);
            held_->download(onDevice.keys, sorted.data(), count * sizeof(cl_ulong));
            for (std::size_t first = 0; first < count; first += span)
                std::ranges::sort(std::span(keys).subspan(first, std::min(span, count - first)));
            QVERIFY(sorted == keys);
        }
    }

    void theSearchIsExact() {
        const Matrix rows = blobRows(301, 21, 3);
        const std::vector<Index> points = Random(1).sample(301, 250);
        for (const RowSum sum : {RowSum::SquaredDifference, RowSum::AbsoluteDifference})
            QVERIFY(searchOnDevice(*held_, {rows, points, sum, 9}, {}, 64).indices ==
                    searchTree(rows, points, sum, 9).indices);
    }

    void theApproximateSearchFindsNearlyAllAndRepeats() {
        const Matrix rows = blobRows(3100, 21, 3);
        const std::vector<Index> points = Random(1).sample(3100, 3001);
        const SearchTask task{rows, points, RowSum::SquaredDifference, 9, false};
        const NeighborLists found = searchOnDevice(*held_, task, {}, 64);
        const NeighborLists truth = searchTree(rows, points, task.sum, task.k);
        double recall = 0;
        for (const Index i : points) {
            QCOMPARE(std::set(found.of(i).begin(), found.of(i).end()).size(), task.k);
            recall += shareAmong(truth.of(i), found.of(i)) / double(points.size());
        }
        QCOMPARE_GT(recall, 0.97);
        QVERIFY(searchOnDevice(*held_, task, {}, 64).indices == found.indices);
    }

    void theAffinitiesMatch() {
        for (const char* text :
             {"", "preset=umap", "preset=tsne", "affinity=uniform",
              "preset=umap union-share=0.3 local-connectivity=1.5", "preset=umap disconnection-distance=2"}) {
            const Run run = finishedRun(blobs(700, 6, 3), std::string("epochs=0 ") + text);
            const std::shared_ptr<const NeighborLists> lists = run.stages().connectedLists();
            const Graph found = affinitiesOnDevice(*held_, *lists, run.model().objective.affinity);
            const Graph wanted = buildAffinities(*lists, run.model().objective.affinity);
            QVERIFY2(found.offsets == wanted.offsets && found.targets == wanted.targets, text);
            for (std::size_t e = 0; e < found.weights.size(); ++e)
                VERIFY_NEAR(found.weights[e], wanted.weights[e], 1e-3 * wanted.weights[e] + 1e-6);
        }
    }

    void aDriverIsFoundWithoutAnIcdFile() {
        std::vector<const char*> names{"libpocl.so.2"};
        std::ranges::copy(openClDriverNames(), std::back_inserter(names));
        const auto name = std::ranges::find_if(names, [](const char* each) { return loadDriver(each).has_value(); });
        QVERIFY(name != names.end() && !loadDriver("libm.so.6"));
        const auto restore = qScopeGuard([] { openCl() = realOpenCl(); });
        openCl() = loadDriver(*name).value();
        const Run run = finishedRun(blobs(300, 12, 3), "device=opencl");
        QVERIFY(run.backend().description() != "cpu" && purity(run.layout(), 3) > 0.97);
    }

    void failuresLeaveTheRunToTheCpu_data() {
        QTest::addColumn<QString>("message");
        for (const char* message :
             {"finds no device", "could not build", "out of memory", "goes back to the last frame"})
            QTest::newRow(message) << message;
    }

    void failuresLeaveTheRunToTheCpu() {
        QFETCH(const QString, message);
        held_.reset();
        const auto restore = qScopeGuard([real = openCl()] { openCl() = real; });
        if (message == "finds no device")
            openCl().getPlatformIDs = [](auto...) { return -1001; };
        if (message == "could not build")
            openCl().buildProgram = [](auto...) { return CL_BUILD_PROGRAM_FAILURE; };
        Run run(stagesOf(blobs(300, 12, 3)), settingsOf("device=opencl"));
        complete(run, {}, {}, 21);
        if (message == "out of memory")
            openCl().createBuffer = [](auto, auto, auto, auto, cl_int* status) -> cl_mem {
                *status = CL_MEM_OBJECT_ALLOCATION_FAILURE;
                return nullptr;
            };
        else
            openCl().enqueueReadBuffer = [](auto...) { return CL_OUT_OF_RESOURCES; };
        complete(run);
        VERIFY_CONTAINS(textOf(run.notes()), message);
        QVERIFY(run.backend().description() == "cpu" && purity(run.layout(), 3) > 0.97);
    }

    void aDeviceThatSilentlyDropsCommandsIsNoticed_data() {
        QTest::addColumn<int>("lostAtEpoch"); // or before the search, if negative
        QTest::addColumn<bool>("givesEvents");
        for (const int epoch : {-1, 0, 21, 119})
            for (const bool givesEvents : {true, false})
                QTest::addRow("at %d, events %d", epoch, givesEvents) << epoch << givesEvents;
    }

    void aDeviceThatSilentlyDropsCommandsIsNoticed() {
        QFETCH(const int, lostAtEpoch);
        QFETCH(const bool, givesEvents);
        const auto restore = qScopeGuard([] { openCl() = realOpenCl(); });
        if (lostAtEpoch < 0)
            dropKernels(givesEvents);
        Run run(stagesOf(blobs(300, 12, 3)), settingsOf("device=opencl epochs=120"));
        while (run.epoch() < lostAtEpoch)
            run.step();
        dropKernels(givesEvents);
        complete(run);
        VERIFY_CONTAINS(textOf(run.notes()), "stopped answering. The CPU takes over");
        QVERIFY(run.backend().description() == "cpu" && purity(run.layout(), 3) > 0.97);
        VERIFY_NEAR(run.layout().radius() / finishedRun(blobs(300, 12, 3), "epochs=120").layout().radius(), 1, 0.05);
    }

    void neighborsOutOfRangeAreRefused() {
        const auto restore = qScopeGuard([] { openCl() = realOpenCl(); });
        openCl().enqueueReadBuffer = [](auto queue, auto memory, auto blocks, auto offset, auto bytes, void* to,
                                        auto... rest) {
            const cl_int status = realOpenCl().enqueueReadBuffer(queue, memory, blocks, offset, bytes, to, rest...);
            std::memset(to, 0x7F, bytes);
            return status;
        };
        const auto search = [] {
            searchOnDevice(*OpenClDevice::open(Device::OpenCl),
                           {blobRows(99, 5, 3), allIndices(99), RowSum::SquaredDifference, 9});
        };
        VERIFY_CONTAINS(errorOf<DeviceError>(search), "cannot be right");
    }

    void aLibraryThatDoesNotLoadSaysWhy() {
        const std::string broken = scratchFile("libbroken.so", std::string(4096, 'x'));
        const SharedLibrary present(std::array{"libnowhere.so.9", broken.c_str()});
        QVERIFY(!present.isLoaded());
        VERIFY_CONTAINS(QString::fromStdString(present.failure()), "ELF");
        QCOMPARE(SharedLibrary(std::array{"libnowhere.so.9"}).failure(), "");
    }

private:
    std::shared_ptr<OpenClDevice> held_; // so that its programs are built once
};

QTEST_APPLESS_MAIN(OpenclTest)
#include "opencl_test.moc"
