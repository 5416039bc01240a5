#include "ui/panels/time_bar.h"

#include "engine/map/dataset/things_and_times.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

namespace driftmap {

namespace {

constexpr int stepsOfTime = 24;

} // namespace

TimeBar::TimeBar(Session& session, Appearance& appearance)
    : play(makeAction(this, "Play the Ti&mes", {"A"}, [this] { setPlaying(play->isChecked()); })),
      all(makeAction(
          this, "All Times", {},
          [this] {
              const bool wanted = all->isChecked();
              if (play->isChecked())
                  setPlaying(false);
              appearance_.set(&Look::splitBy, wanted ? ValueKey{ValueKey::Column, times()->column} : ValueKey());
          })),
      session_(session), appearance_(appearance), ends_{plainLabel(), plainLabel()} {
    play->setCheckable(true);
    play->setIcon(glyphIcon(Glyph::Play));
    play->setToolTip("Play through the times. Selected things leave trails (A)");
    all->setCheckable(true);
    all->setIconText("All times");
    all->setToolTip("A panel for each time");
    slider_->setAccessibleName("Time");
    slider_->setSingleStep(stepsOfTime);
    slider_->setPageStep(stepsOfTime);
    slider_->setTickPosition(QSlider::TicksBelow);
    QToolButton* playButton = buttonFor(play);
    playButton->setToolButtonStyle(Qt::ToolButtonIconOnly);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 6, 8, 6);
    for (QWidget* part : std::initializer_list<QWidget*>{playButton, ends_[0], slider_, ends_[1], buttonFor(all)})
        row->addWidget(part, part == slider_ ? 1 : 0);
    connect(slider_, &QSlider::valueChanged, this, [this](int value) {
        play->setChecked(false);
        goTo(slider_->isSliderDown() ? double(value) / stepsOfTime : std::round(double(value) / stepsOfTime));
    });
    connect(slider_, &QSlider::sliderReleased, this, [this] { setPlaying(false); });
    connect(&session, &Session::ticked, this, [this] {
        if (!play->isChecked() || !times())
            return;
        const auto last = double(times()->count() - 1);
        const double millisecondsOfStep = std::clamp(10'000 / last, 100.0, 1500.0);
        goTo(std::min(last, time() + double(clock_.restart()) / millisecondsOfStep));
        if (time() >= last)
            setPlaying(false);
    });
    connect(&session, &Session::opened, this, [this] { play->setChecked(false); });
    connect(&appearance, &Appearance::changed, this, &TimeBar::refresh);
    refresh();
}

void TimeBar::goTo(double time) {
    Look look = appearance_.look();
    look.time = time;
    if (look.splitBy == ValueKey{ValueKey::Column, times()->column})
        look.splitBy = {};
    appearance_.setLook(look);
    refresh();
}

/// It rests only at whole times, where the points are where they can be clicked and exported.
void TimeBar::setPlaying(bool playing) {
    play->setChecked(playing);
    clock_.start();
    goTo(playing && time() >= double(times()->count() - 1) ? 0 : std::round(time()));
}

void TimeBar::refresh() {
    const Times* const own = times();
    setVisible(own != nullptr);
    play->setEnabled(own != nullptr);
    all->setEnabled(own != nullptr);
    if (!own)
        return;
    if (play->data() != play->isChecked()) {
        play->setData(play->isChecked());
        play->setIcon(glyphIcon(play->isChecked() ? Glyph::Pause : Glyph::Play));
    }
    all->setChecked(appearance_.look().splitBy == ValueKey{ValueKey::Column, own->column});
    ends_[0]->setText(qtText(briefName(own->names.front())));
    ends_[1]->setText(qtText(briefName(own->names.back())));
    const QSignalBlocker quiet(slider_);
    slider_->setMaximum(stepsOfTime * int(own->count() - 1));
    slider_->setTickInterval(stepsOfTime * int(divideUp(own->count(), 100)));
    slider_->setValue(qRound(stepsOfTime * std::clamp(time(), 0.0, double(own->count()))));
}

Banner* makeTimesBanner(Loader& loader) {
    auto* banner = new Banner;
    auto* looking = new Job(banner);
    const auto offer = [banner, &loader](const std::optional<std::string>& column) {
        if (!column)
            return;
        banner->showNote(qtText("The same things come back in each " + briefName(*column) +
                                ". Each can have a map of its own, to play through."));
        banner->offer("Map Over Time", [&loader, column] {
            ImportOptions options = loader.session().map()->data->options;
            options.read.over = *column;
            loader.reread(options);
        });
    };
    QObject::connect(&loader.session(), &Session::opened, banner, [banner, looking, offer, &loader] {
        banner->hide();
        looking->cancel();
        if (const Map& map = *loader.session().map(); !map.isDetached() && !map.wider)
            looking->start([data = map.data](const Progress& progress) { return likelyTimeColumn(*data, progress); },
                           offer);
    });
    return banner;
}

} // namespace driftmap
