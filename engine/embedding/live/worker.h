// A thread that owns a run. Commands go in by a queue, and frames come out by a slot that keeps only the latest.
#pragma once

#include "engine/embedding/live/frame.h"
#include "engine/embedding/run/script.h"

#include <condition_variable>
#include <deque>
#include <thread>

namespace driftmap {

/// Works with as many threads as the one that makes it has. No method waits for the work, except the destructor, which
/// cancels it first.
class Worker {
public:
    struct Start {
        RunFrame frame; ///< to go on from. It needs a run or stages
        double pace = 0;
        std::size_t pastBudget = Past::defaultBudget;
        bool lowPriority = false; ///< whether the run gives way to other work, as that of a very large map always does
    };

    explicit Worker(Start start);
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker();

    /// A run that had come to its end goes on. One that was paused stays so.
    void change(const Settings& settings);
    /// A change that continues a drag of the dial. It takes the place of a turn that is still waiting,
    /// and gets an epoch before the next, so that the map keeps up with the hand.
    void turn(const Settings& settings);
    void play();
    void pause();
    /// Pauses after one more epoch.
    void step();
    /// From epoch 0, with the present settings.
    void restart();
    /// Starts a twin from the run's present state, with other settings. The two go on in step, and later changes reach
    /// both, except in the settings in which they differ. If the run takes the twin's value of one, they swap.
    void fork(const Settings& settings);
    void dropTwin();
    /// Pauses, and takes the change of data that the run waits at off its script.
    void passDueData();
    /// Spreads a run, and the settling after each change, over at least this long. 0 is as fast as possible.
    void setPace(double seconds);
    /// Abandons the stage that is under way, and any change that it was for, and pauses.
    void cancel();

    std::shared_ptr<const RunFrame> latest() const;
    std::size_t commandsSent() const { return commandsSent_; }
    /// The stage's name is empty between stages and during epochs.
    Monitor::Status status() const { return monitor_.status(); }
    /// What has gone wrong since the last call.
    Notes takeErrors();

private:
    using Clock = std::chrono::steady_clock;

    void send(std::function<void()> command, std::shared_ptr<Settings> turn = {});
    void loop(int threads, bool lowPriority);
    /// Waits for a command or for the next epoch's turn. Empty when it is time to stop.
    std::function<void()> nextTask();
    bool finished() const;
    bool hasWork() const;
    void work();
    void prepare();
    void apply(Settings settings, bool continues = false);
    void dropRun();
    void record();
    void publish();

    // The worker's thread alone touches these.
    Stages stages_;
    Settings settings_;
    Script script_;
    std::optional<Run> run_;
    std::optional<Run> twin_;
    Past past_;
    Past twinPast_;
    std::size_t pastBudget_;
    std::shared_ptr<const Layout> preview_;
    bool playing_ = true;
    int stepsOwed_ = 0;
    double pace_;
    Clock::time_point lastEpochAt_;
    Clock::time_point lastTurnAt_;
    bool turnAwaitsEpoch_ = false;
    double secondsPerEpoch_ = 0;
    int runs_ = 0;
    int jumps_ = 0;
    std::size_t commandsDone_ = 0;

    Monitor monitor_;
    std::atomic<std::size_t> commandsSent_ = 0;
    mutable std::mutex mutex_; // guards the five below
    std::deque<std::function<void()>> commands_;
    std::shared_ptr<Settings> lastTurn_; // if that is the last of the commands
    std::shared_ptr<const RunFrame> latest_;
    Notes errors_;
    bool closing_ = false;
    std::condition_variable wake_;
    std::thread thread_;
};

} // namespace driftmap
