#include "engine/base/core/parallel.h"
#include "engine/base/core/team_limit.h"
#include "engine/base/platform/resources.h"
#include "tests/support/fixtures.h"

#include <fstream>
#include <latch>
#include <set>
#include <sys/resource.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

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

    void everyItemIsVisitedOnceAndInnerLoopsStayOnTheirThread() {
        const ThreadScope threads(6); // more than most machines that test have cores, so that loops stall
        for (int round = 0; round < 200; ++round) {
            std::vector<int> visits(103);
            parallelFor(visits.size(), 10, [&](std::size_t begin, std::size_t end) {
                const std::thread::id outer = std::this_thread::get_id();
                parallelFor(end - begin, 1, [&](std::size_t i, std::size_t) {
                    visits[begin + i] += std::this_thread::get_id() == outer && threadCount() == 1 ? 1 : 100;
                });
            });
            QCOMPARE(visits, std::vector<int>(103, 1));
        }
        QCOMPARE(threadCount(), 6);
    }

    void helpersHaveTheirCallersPriority() {
        const int usual = getpriority(PRIO_PROCESS, 0);
        std::vector<int> niceness(3);
        std::thread([&] {
            lowerThreadPriority();
            const ThreadScope threads(3);
            std::latch meeting(3);
            parallelFor(3, 1, [&](std::size_t chunk, std::size_t) {
                meeting.arrive_and_wait();
                niceness[chunk] = getpriority(PRIO_PROCESS, 0);
            });
        }).join();
        QCOMPARE(niceness, std::vector<int>(3, std::min(usual + 10, 19)));
        QCOMPARE(getpriority(PRIO_PROCESS, 0), usual);
    }

    void stallsShrinkATeamUntilTheyEnd() {
        TeamLimit limit;
        double now = 0;
        const auto teamAfter = [&](int loops, double work, int freeCores, double stall) {
            int team = 0;
            for (int loop = 0; loop < loops; ++loop) {
                team = limit.threads(8, now);
                const double lost = team > freeCores ? stall : 0;
                now += work + lost;
                limit.record(lost, now);
            }
            return team;
        };
        QCOMPARE(teamAfter(100, 0.1, 2, 0.004), 8); // long loops bear their stalls
        const double start = now;
        QCOMPARE_LE(teamAfter(10'000, 0.001, 2, 0.004), 4);
        QCOMPARE_LT(now - start, 11); // 10 without stalls, and 50 with one in every loop
        QCOMPARE(teamAfter(3000, 0.001, 8, 0), 8);
    }

    void thePoolSurvivesAFork() {
#ifndef DRIFTMAP_POOL
        QSKIP("OpenMP does not");
#endif
        QCOMPARE(threadsSeen(3), 3U);
        const pid_t child = fork();
        if (child == 0) {
            alarm(60);
            _exit(threadsSeen(3) == 3 ? 0 : 1);
        }
        int status = -1;
        waitpid(child, &status, 0);
        QCOMPARE(status, 0);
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
