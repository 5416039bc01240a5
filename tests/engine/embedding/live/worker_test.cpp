#include "engine/embedding/live/worker.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

namespace {

std::shared_ptr<const RunFrame> await(const Worker& worker, Activity activity) {
    for (const QDeadlineTimer deadline(120'000); !deadline.hasExpired();
         std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
        std::shared_ptr<const RunFrame> frame = worker.latest();
        if (frame->commandsDone == worker.commandsSent() && frame->activity == activity)
            return frame;
    }
    throw std::runtime_error("The worker has not come to that activity.");
}

} // namespace

class WorkerTest : public QObject {
    Q_OBJECT
private slots:
    void anyCommandsReplayFromTheLog() {
        const auto data = blobs(300, 6, 3);
        for (std::uint64_t seed = 0; seed < 5; ++seed) {
            Random random(seed);
            Worker worker({RunFrame::first(stagesOf(data), {})});
            Settings settings;
            for (int command = 0; command < 30; ++command) {
                const std::array plain{&Worker::play, &Worker::play, &Worker::pause, &Worker::step, &Worker::cancel};
                (worker.*plain[random.below(plain.size())])();
                settings.normalize = random.below(2) == 0;
                worker.change(settings);
                if (random.below(20) == 0)
                    worker.restart();
                worker.setPace(random.below(2) * 0.15);
                std::this_thread::sleep_for(std::chrono::microseconds(random.below(4000)));
            }
            worker.play();
            const Run run = await(worker, Activity::Finished)->run.value();
            Run replay(stagesOf(data), run.firstSettings());
            complete(replay, Script(run.log()));
            QVERIFY(replay.layout() == run.layout());
            QVERIFY(worker.takeErrors().empty());
        }
    }

    void eachStepIsOneEpoch() {
        Worker worker({RunFrame::first(stagesOf(blobs(300, 6, 3)), {}), 5});
        await(worker, Activity::Running);
        worker.pause();
        const int before = await(worker, Activity::Paused)->run.value().epoch();
        for (int i = 0; i < 3; ++i)
            worker.step();
        QCOMPARE(await(worker, Activity::Paused)->run.value().epoch(), before + 3);
    }

    void aCancelledStartCanBeTakenUpAgain() {
        const ThreadScope threads(3);
        const auto data = blobs(3000, 40, 3);
        // No machine ends these epochs before the cancellation arrives, and a start takes too long to miss every time.
        const Settings endless = settingsOf("epochs=100000");
        for (int attempt = 0; attempt < 100; ++attempt) {
            Worker worker({RunFrame::first(stagesOf(data), endless), 1});
            worker.cancel();
            if (await(worker, Activity::Paused)->run)
                continue;
            worker.change(settingsOf("epochs=5"));
            worker.setPace(0);
            worker.play();
            const std::shared_ptr<const RunFrame> frame = await(worker, Activity::Finished);
            QCOMPARE(frame->run.value().threads(), 3);
            QVERIFY(*frame->layout == finishedRun(data, "epochs=5").layout());
            return;
        }
        QFAIL("No start was ever cancelled.");
    }
};

QTEST_APPLESS_MAIN(WorkerTest)
#include "worker_test.moc"
