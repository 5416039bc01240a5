#include "engine/embedding/live/worker.h"

#include "engine/base/core/error.h"
#include "engine/base/platform/resources.h"
#include "engine/embedding/run/twin.h"

namespace driftmap {

namespace {

/// The run is so many times quicker until the dial has rested this long.
constexpr double paceInHand = 4;
constexpr std::chrono::milliseconds handsPause{300};

} // namespace

Worker::Worker(Start start)
    : stages_(*start.frame.presentStages()),
      settings_(start.frame.run ? start.frame.run->settings() : start.frame.settings), script_(start.frame.pending),
      run_(start.frame.run), twin_(start.frame.twin), past_(start.frame.past), twinPast_(start.frame.twinPast),
      pastBudget_(start.pastBudget), preview_(start.frame.layout), playing_(start.frame.activity != Activity::Paused),
      pace_(start.pace), runs_(start.frame.runs), jumps_(start.frame.jumps) {
    if (run_) {
        runs_ = std::max(runs_, 1);
        jumps_ -= run_->state().restarts;
        record();
    }
    if (start.frame.settings != settings_) // a change that the frame's own worker had not come to
        change(start.frame.settings);
    publish();
    thread_ = std::thread([this, threads = threadCount(), low = start.lowPriority] { loop(threads, low); });
}

Worker::~Worker() {
    {
        const std::scoped_lock lock(mutex_);
        closing_ = true;
        monitor_.cancel();
    }
    wake_.notify_one();
    thread_.join();
}

void Worker::change(const Settings& settings) {
    send([this, settings] { apply(settings); });
}

void Worker::turn(const Settings& settings) {
    {
        const std::scoped_lock lock(mutex_);
        if (lastTurn_ && !commands_.empty()) {
            *lastTurn_ = settings;
            return;
        }
    }
    const auto turned = std::make_shared<Settings>(settings);
    const auto command = [this, turned] {
        apply(*turned, true);
        lastTurnAt_ = Clock::now();
        turnAwaitsEpoch_ = playing_;
    };
    send(command, turned);
}

void Worker::play() {
    send([this] { playing_ = true; });
}

void Worker::pause() {
    send([this] { playing_ = false; });
}

void Worker::step() {
    send([this] {
        playing_ = false;
        ++stepsOwed_;
    });
}

void Worker::restart() {
    send([this] {
        dropRun();
        playing_ = true;
    });
}

void Worker::fork(const Settings& settings) {
    send([this, settings] {
        if (!run_)
            return;
        Run twin = *run_;
        twin.change(withRoomToAct(twin, settings), Progress(monitor_));
        twin_ = std::move(twin);
        twinPast_ = past_;
        record();
    });
}

void Worker::dropTwin() {
    send([this] {
        twin_.reset();
        twinPast_ = {};
    });
}

void Worker::passDueData() {
    send([this] {
        playing_ = false;
        if (run_)
            script_.passDueData(*run_);
    });
}

void Worker::setPace(double seconds) {
    send([this, seconds] { pace_ = seconds; });
}

void Worker::cancel() {
    monitor_.cancel();
    send([this] {
        const std::scoped_lock lock(mutex_);
        if (!closing_)
            monitor_.resume();
        playing_ = false;
    });
}

std::shared_ptr<const RunFrame> Worker::latest() const {
    const std::scoped_lock lock(mutex_);
    return latest_;
}

Notes Worker::takeErrors() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(errors_, {});
}

void Worker::send(std::function<void()> command, std::shared_ptr<Settings> turn) {
    {
        const std::scoped_lock lock(mutex_);
        commands_.push_back(std::move(command));
        lastTurn_ = std::move(turn);
        ++commandsSent_;
    }
    wake_.notify_one();
}

void Worker::loop(int threads, bool lowPriority) {
    const ThreadScope scope(threads);
    // Frames of a very large map need most of a core.
    if (lowPriority || stages_.data()->points() > 250'000)
        lowerThreadPriority();
    for (std::size_t commandsBefore = 0; const std::function<void()> task = nextTask();
         commandsBefore = commandsDone_) {
        try {
            task();
        } catch (const Cancelled&) {
            playing_ = false;
        } catch (const std::exception& error) {
            if (commandsDone_ == commandsBefore) // a change that is refused leaves the run as it was, and going
                playing_ = false;
            const std::scoped_lock lock(mutex_);
            errors_.push_back(describe(error));
        }
        monitor_.rest();
        publish();
    }
}

std::function<void()> Worker::nextTask() {
    std::unique_lock lock(mutex_);
    const auto isCalled = [this] { return closing_ || !commands_.empty(); };
    if (!hasWork()) {
        stepsOwed_ = 0;
        wake_.wait(lock, isCalled);
    } else if (pace_ > 0 && stepsOwed_ == 0 && run_) {
        const Phase& phase = (twin_ && run_->finished() ? *twin_ : *run_).state().phase;
        const double pace = Clock::now() - lastTurnAt_ < handsPause ? pace_ / paceInHand : pace_;
        wake_.wait_until(
            lock, lastEpochAt_ + std::chrono::duration<double>(pace / std::max(20, phase.end - phase.begin)), isCalled);
    }
    if (closing_)
        return {};
    const bool turned = std::exchange(turnAwaitsEpoch_, false) && hasWork();
    if (commands_.empty() || ((stepsOwed_ > 0 || turned) && run_))
        return [this] { work(); };
    std::function<void()> command = std::move(commands_.front());
    commands_.pop_front();
    ++commandsDone_;
    return command;
}

bool Worker::finished() const {
    return run_ && run_->finished() && script_.empty() && (!twin_ || twin_->finished());
}

bool Worker::hasWork() const {
    return (playing_ || stepsOwed_ > 0) && !finished() && !(run_ && script_.dueData(*run_));
}

void Worker::work() {
    stepsOwed_ = std::max(0, stepsOwed_ - 1);
    if (!run_) {
        prepare();
        return;
    }
    const Progress progress(monitor_);
    const bool goesOn = script_.prepare(*run_, progress, twin_ ? &*twin_ : nullptr);
    settings_ = run_->settings();

    const Clock::time_point now = Clock::now();
    const double seconds = std::chrono::duration<double>(now - std::exchange(lastEpochAt_, now)).count();
    if (seconds < 20 * secondsPerEpoch_ || secondsPerEpoch_ == 0) // else there was a pause
        secondsPerEpoch_ = secondsPerEpoch_ == 0 ? std::min(seconds, 0.05) : 0.9 * secondsPerEpoch_ + 0.1 * seconds;
    if (goesOn)
        run_->step(progress);
    if (twin_ && !twin_->finished())
        twin_->step(progress);
    record();
}

void Worker::prepare() {
    const Progress progress(monitor_);
    const Plan plan = resolve(settings_, stages_.shape());
    if (jumps_ == 0 && !preview_) {
        stages_.update(plan, Stage::Space, progress);
        Layout preview = stages_.preview();
        preview.scale(plan.update.startRadius);
        preview_ = std::make_shared<Layout>(std::move(preview));
        return;
    }
    stages_.update(plan, Stage::Start, progress);
    run_.emplace(stages_, settings_, progress);
    ++runs_;
    ++jumps_;
    record();
}

void Worker::record() {
    const std::size_t budget = pastBudget_ / (twin_ ? 2 : 1);
    past_.add(run_->snapshot(), budget);
    if (twin_)
        twinPast_.add(twin_->snapshot(), budget);
}

void Worker::apply(Settings settings, bool continues) {
    const auto startsOver = [](const Setting* setting) { return setting->stage == Stage::Run; };
    if (std::ranges::any_of(differences(settings_, settings), startsOver)) {
        dropRun();
    } else if (run_ && settings != settings_) {
        settings = withRoomToAct(*run_, settings);
        changeBoth(*run_, twin_ ? &*twin_ : nullptr, settings, Progress(monitor_), continues);
        record();
    }
    settings_ = settings;
}

void Worker::dropRun() {
    jumps_ += run_ ? run_->state().restarts : 0;
    if (run_)
        stages_ = run_->stages();
    run_.reset();
    script_ = {};
    twin_.reset();
    past_ = twinPast_ = {};
}

void Worker::publish() {
    auto frame = std::make_shared<RunFrame>();
    frame->layout = run_ ? run_->optimizerState().positions() : preview_;
    if (!run_)
        frame->stages = stages_;
    frame->run = run_;
    frame->past = past_;
    frame->pending = script_.pending();
    frame->twin = twin_;
    frame->twinPast = twinPast_;
    frame->settings = settings_;
    if (finished())
        frame->activity = Activity::Finished;
    else if (!playing_)
        frame->activity = Activity::Paused;
    else
        frame->activity = run_ ? Activity::Running : Activity::Preparing;
    frame->epochsPerSecond = secondsPerEpoch_ > 0 ? 1 / secondsPerEpoch_ : 0;
    frame->runs = runs_;
    frame->jumps = jumps_ + (run_ ? run_->state().restarts : 0);
    frame->commandsDone = commandsDone_ - (stepsOwed_ > 0 && hasWork() ? 1 : 0);
    if (run_)
        preview_ = frame->layout; // what stays on show while a restart is prepared
    const std::scoped_lock lock(mutex_);
    latest_ = std::move(frame);
}

} // namespace driftmap
