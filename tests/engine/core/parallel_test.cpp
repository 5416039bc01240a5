#include "engine/core/parallel.h"
#include "engine/platform/resources.h"
#include "tests/support/fixtures.h"

#include <fstream>
#include <latch>
#include <set>
#include <thread>

using namespace driftmap;

namespace {

/// The first chunks wait for each other, so every thread that may take part does.
std::size_t threadsSeen(int count) {
    const ThreadScope scope(count);
    std::latch meeting(count);
    std::vector<std::thread::id> ids(200);
    parallelFor(ids.size(), 1, [&](std::size_t chunk, std::size_t) {
        if (chunk < std::size_t(count))
            meeting.arrive_and_wait();
        ids[chunk] = std::this_thread::get_id();
    });
    return std::set(ids.begin(), ids.end()).size();
}

} // namespace

class ParallelTest : public QObject {
    Q_OBJECT

private slots:
    void twoCallersKeepTheirOwnCounts() {
        std::size_t few = 0;
        std::size_t many = 0;
        std::thread other([&] { many = threadsSeen(5); });
        few = threadsSeen(2);
        other.join();
        QCOMPARE(few, 2U);
        QCOMPARE(many, 5U);
    }

    void theEarliestFailureIsPassedOn() {
        const ThreadScope threads(4);
        const auto fail = [](std::size_t chunk, std::size_t) {
            if (chunk >= 7)
                throw InputError(std::to_string(chunk));
        };
        for (int round = 0; round < 50; ++round)
            QCOMPARE(errorOf([&] { parallelFor(100, 1, fail); }), "7");
    }

    void theDefaultFollowsTheEnvironment() {
        qputenv("OMP_NUM_THREADS", "7");
        QCOMPARE(defaultThreadCount(), 7);
        qputenv("OMP_NUM_THREADS", "nonsense");
        QCOMPARE(defaultThreadCount(), usableCores());
    }

    void theTightestControlGroupCounts() {
        const auto write = [](const std::filesystem::path& file, const char* text) {
            std::filesystem::create_directories(file.parent_path());
            std::ofstream(file) << text;
        };
        write(scratchPath("two/proc/self/cgroup"), "0::/outer/inner\n");
        write(scratchPath("two/sys/fs/cgroup/outer/cpu.max"), "250000 100000\n");
        write(scratchPath("two/sys/fs/cgroup/outer/inner/cpu.max"), "max 100000\n");
        write(scratchPath("two/sys/fs/cgroup/outer/inner/memory.max"), "5000\n");
        QCOMPARE(controlGroupLimits(scratchPath("two")).cores, 2.5);
        QCOMPARE(controlGroupLimits(scratchPath("two")).bytes, 5000);
        write(scratchPath("one/proc/self/cgroup"), "3:cpu,cpuacct:/\n");
        write(scratchPath("one/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us"), "300000\n");
        write(scratchPath("one/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us"), "100000\n");
        QCOMPARE(controlGroupLimits(scratchPath("one")).cores, 3);
        write(scratchPath("one/proc/self/cgroup"), "4:memory:/job/step\n0::/\n");
        write(scratchPath("one/sys/fs/cgroup/memory/job/memory.limit_in_bytes"), "7000\n");
        write(scratchPath("one/sys/fs/cgroup/memory/job/step/memory.limit_in_bytes"), "9223372036854771712\n");
        QCOMPARE(controlGroupLimits(scratchPath("one")).bytes, 7000);
        QVERIFY(std::isinf(controlGroupLimits(scratchPath("none")).cores));
    }
};

QTEST_APPLESS_MAIN(ParallelTest)
#include "parallel_test.moc"
