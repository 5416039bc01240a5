#include "engine/base/platform/shared_library.h"
#include "engine/embedding/backends/opencl/device_search.h"
#include "engine/embedding/backends/opencl/opencl_backend.h"
#include "engine/embedding/neighbors/tree_search.h"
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
        const Run run = finishedRun(
            blobs(333, 6, 3), fmt::format("{} auto-anchor=off epochs=0 dimensions={}", text.toStdString(), dimensions));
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
        // The repulsion is also compared alone, since the attraction would hide an error in it.
        const auto errorOf = [&](const Layout& found, const Layout& wanted) {
            double error = 0;
            double size = 0;
            for (std::size_t v = 0; v < found.values().size(); ++v) {
                error += std::pow(found.values()[v] - wanted.values()[v], 2);
                size += std::pow(wanted.values()[v], 2);
            }
            return std::sqrt(error / size);
        };
        // Three dimensions take a GPU's way, with one point for each work-item.
        const auto device = openClBackend(Device::OpenCl, dimensions == 3 ? 1 : 0);
        QCOMPARE_LT(errorOf(stepOf(*device, model), stepOf(*cpuBackend(), exact)),
                    model.estimator.isSampled() ? 0.1 : 0.02);
        model.objective.attractionFactor = exact.objective.attractionFactor = 0;
        QCOMPARE_LT(errorOf(stepOf(*device, model), stepOf(*cpuBackend(), exact)),
                    model.estimator.isSampled() ? 0.15 : 0.03);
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

    void aFlipStaysOnTheDeviceAndTheAnchorLeavesIt() {
        const auto data = blobs(400, 10, 4);
        const Run flipped = finishedRun(data, "device=opencl", "50:normalize=on");
        QVERIFY(flipped.backend().description() != "cpu");
        VERIFY_NEAR(fill(flipped.layout()), fill(finishedRun(data, "", "50:normalize=on").layout()), 0.1);
        const Run anchored = finishedRun(data, "device=opencl", "50:anchor=1");
        QCOMPARE(anchored.backend().description(), "cpu");
        VERIFY_CONTAINS(textOf(anchored.notes()), "does not carry the anchor");
    }

    void theSearchIsExact() {
        const Matrix rows = blobRows(301, 21, 3);
        const std::vector<Index> points = Random(1).sample(301, 250);
        for (const RowSum sum : {RowSum::SquaredDifference, RowSum::AbsoluteDifference})
            QVERIFY(searchOnDevice(*held_, rows, points, sum, 9, {}, 100).indices ==
                    searchTree(rows, points, sum, 9).indices);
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
            searchOnDevice(*OpenClDevice::open(Device::OpenCl), blobRows(99, 5, 3), allIndices(99),
                           RowSum::SquaredDifference, 9, {});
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
