// Plays through the times of a map that has them, and is hidden for any other.
#pragma once

#include "ui/panels/banner.h"
#include "ui/state/appearance.h"
#include "ui/state/loader.h"

#include <QElapsedTimer>
#include <QSlider>

namespace driftmap {

class TimeBar : public QWidget {
    Q_OBJECT
public:
    TimeBar(Session& session, Appearance& appearance);

    QAction* const play;
    /// A panel for each time.
    QAction* const all;

private:
    /// Null if the map has none.
    const Times* times() const { return session_.map()->data ? session_.map()->data->times.get() : nullptr; }
    double time() const { return appearance_.look().time.value_or(0); }
    void goTo(double time);
    void setPlaying(bool playing);
    void refresh();

    Session& session_;
    Appearance& appearance_;
    QSlider* slider_ = new QSlider(Qt::Horizontal);
    std::array<QLabel*, 2> ends_;
    QElapsedTimer clock_;
};

/// Offers a map for each time, if an id repeats across a column of times.
Banner* makeTimesBanner(Loader& loader);

} // namespace driftmap
