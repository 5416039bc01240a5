#include "ui/panels/ablation_dialog.h"

#include "ui/draw/animation.h"
#include "ui/draw/contact_sheet.h"
#include "ui/state/wording.h"
#include "ui/widgets/controls.h"

#include <QGridLayout>
#include <QPushButton>

namespace driftmap {

namespace {

constexpr QSize differenceCell(232, 196);
constexpr QSize dialCell(248, 290);
constexpr int stepsInFilm = 20;

Ablation seriesOf(const Session& session, std::optional<int> dialSteps) {
    const Stages& stages = session.map()->run.value().stages();
    const std::vector<Index> classes = session.map()->data->classes().of;
    return dialSteps ? Ablation::alongDial(stages, session.settings(), classes, *dialSteps)
                     : Ablation(stages, session.settings(), classes);
}

} // namespace

AblationDialog::AblationDialog(QWidget* parent, Session& session, const Appearance& appearance, Exporter& exporter,
                               Series series)
    : QDialog(parent), session_(session), onDial_(series == Series::Dial), coloring_(appearance.coloring()) {
    setWindowTitle(onDial_ ? "Along the Dial" : "Each Difference in Turn");
    setAttribute(Qt::WA_DeleteOnClose);
    const auto ablation =
        std::make_shared<Ablation>(seriesOf(session, onDial_ ? std::optional(contactSheetColumns - 1) : std::nullopt));
    auto* grid = new QGridLayout;
    grid->setSpacing(2);
    for (int place = 0; const Trial& trial : ablation->plan()) {
        cells_.push_back(makeCell(trial));
        grid->addWidget(cells_.back(), place / contactSheetColumns, place % contactSheetColumns);
        runTrial(ablation, std::size_t(place++));
    }
    auto* column = new QVBoxLayout(this);
    column->addLayout(grid);
    column->addLayout(makeFooter(exporter));
    connect(&job_, &Job::failed, &session, &Session::failed);
    connect(&job_, &Job::failed, this, &QDialog::reject);
    connect(&session, &Session::opened, this, &QDialog::reject);
}

QToolButton* AblationDialog::makeCell(const Trial& trial) {
    auto* cell = new QToolButton;
    cell->setText(trialTitle(trial));
    cell->setAccessibleName(cell->text());
    cell->setToolTip(trial.flipped ? plainTip(qtText(trial.flipped->help)) : "The present settings");
    cell->setAutoRaise(true);
    cell->setFocusPolicy(Qt::TabFocus);
    cell->setIconSize(onDial_ ? dialCell : differenceCell);
    cell->setFixedSize(cell->iconSize() + QSize(6, 6));
    cell->setEnabled(false);
    connect(cell, &QToolButton::clicked, this, [this, settings = trial.settings] {
        session_.change(settings);
        if (!onDial_)
            session_.restart();
        accept();
    });
    return cell;
}

QLayout* AblationDialog::makeFooter(Exporter& exporter) {
    QLabel* status = plainLabel();
    auto* bar = new QProgressBar;
    bar->setTextVisible(false);
    bar->setFixedSize(160, 10);
    auto* picture = new QPushButton("Export Picture…");
    auto* table = new QPushButton("Export Table…");
    auto* film = new QPushButton("Export Animation…", this);
    film->setVisible(onDial_);
    connect(film, &QPushButton::clicked, this, [this, &exporter] { exportAnimation(exporter); });
    auto* dismiss = new QPushButton("Close");
    connect(picture, &QPushButton::clicked, this, [this, &exporter] {
        const Figure sheet = contactSheet(trials_, coloring_);
        exporter.exportPicture(onDial_ ? "-dial" : "-ablation", figureSource(sheet), PictureKind::ContactSheet, sheet);
    });
    connect(table, &QPushButton::clicked, this, [this, &exporter] {
        exporter.exportTable(
            "Export Table", onDial_ ? "-dial.csv" : "-ablation.csv",
            [trials = trials_](const TableStyle& style) { return ablationCsv(trials, asControl, style); });
    });
    connect(dismiss, &QPushButton::clicked, this, &QDialog::reject);
    const auto refresh = [=, this] {
        status->setText(job_.busy() ? qtText(job_.status().stage) : "Click a map to run with its settings.");
        bar->setValue(qRound(100 * (double(trials_.size()) + job_.status().fraction) / double(cells_.size())));
        bar->setVisible(job_.busy());
        picture->setEnabled(!trials_.empty());
        film->setEnabled(!trials_.empty());
        table->setEnabled(!trials_.empty());
    };
    connect(&session_, &Session::ticked, this, refresh);
    refresh();
    auto* row = new QHBoxLayout;
    row->addWidget(bar);
    row->addWidget(status, 1);
    for (QPushButton* button : {picture, film, table, dismiss}) {
        button->setAccessibleName(button->text());
        row->addWidget(button);
    }
    dismiss->setFocus(); // or the first map would look chosen
    return row;
}

void AblationDialog::exportAnimation(Exporter& exporter) const {
    const auto scenes = [planned = seriesOf(session_, stepsInFilm), coloring = coloring_](const Progress& progress) {
        Ablation series = planned;
        std::vector<Trial> trials;
        while (trials.size() < series.plan().size())
            trials.push_back(series.run(trials.size(), progress));
        return filmOf(trials, coloring);
    };
    exporter.exportAnimation("-dial", trialScene(trials_.front(), coloring_), scenes);
}

void AblationDialog::runTrial(const std::shared_ptr<Ablation>& ablation, std::size_t index) {
    const auto work = [ablation, index, coloring = coloring_, cellSize = cells_[index]->iconSize(),
                       ratio = devicePixelRatioF(), theme = Theme::of(palette())](const Progress& progress) {
        const Trial trial = ablation->run(index, progress);
        const Scene scene = trialScene(trial, coloring);
        QImage image =
            renderPicture({cellSize * ratio, ratio, theme, [&](const Canvas& canvas) { paintScene(canvas, scene); }});
        image.setDevicePixelRatio(ratio);
        return std::pair(trial, image);
    };
    job_.follow(work, [this, index](const std::pair<Trial, QImage>& done) {
        trials_.push_back(done.first);
        cells_[index]->setIcon(QPixmap::fromImage(done.second));
        cells_[index]->setEnabled(true);
    });
}

} // namespace driftmap
