// Drives the real window with mouse and key events, and runs the real program.
#pragma once

#include "tests/support/fixtures.h"
#include "ui/main_window.h"
#include "ui/map/map_area.h"

#include "engine/formats/saved_file.h"
#include <QMessageBox>
#include <QtWidgets>

namespace driftmap {

/// Handles events until `condition` holds, or gives up after a long while.
[[nodiscard]] bool eventually(const std::function<bool()>& condition);

struct Outcome {
    int status = -1;
    QString output;
    QString errors;
};

Outcome runProgram(const std::vector<std::string>& arguments);

/// How many pixels have nearly this color.
int pixelsNear(const QImage& image, QRgb color);

/// A shown window with preferences of its own.
class Driver {
public:
    /// `fresh` forgets the preferences of earlier windows.
    explicit Driver(bool fresh = true);

    /// By its accessible name, among the visible widgets of the window and its dialogs. Throws if there is none.
    template <typename Widget = QWidget>
    Widget& find(const QString& name) {
        for (Widget* widget : window->findChildren<Widget*>())
            if (widget->accessibleName() == name && widget->isVisible())
                return *widget;
        throw std::runtime_error("No widget is called " + name.toStdString());
    }
    template <typename Widget>
    Widget& only() {
        for (Widget* widget : window->findChildren<Widget*>())
            if (widget->isVisible())
                return *widget;
        throw std::runtime_error("No such widget is shown");
    }

    /// Whether a widget of that name is visible, other than a button that only opens one.
    bool shows(const QString& name) const;
    void click(const QString& name);
    void press(const char* keys);
    /// Replaces a box's text, and presses Return.
    void type(const QString& name, const QString& text);
    /// Chooses from a list with the keyboard.
    void choose(const QString& name, const QString& item);
    /// As from its menu.
    void trigger(const QString& action);
    /// As one edit.
    void relabel(const std::function<void(Labeling&)>& change) const {
        session().edit([&change](Map& map) { map.relabel(change); });
    }
    /// Answers the question about unsaved work.
    void answer(QMessageBox::StandardButton button) { only<QMessageBox>().button(button)->click(); }
    void drop(const std::string& path);
    /// With the left button, through these places on the map.
    void drag(const QList<QPoint>& path, Qt::KeyboardModifiers keys = {});
    /// Accepts the picture dialog that is open, and returns the file that results.
    std::string exportPicture(const std::string& name);
    /// Types a path into the file dialog that is open, and accepts it.
    void answerFileDialog(const std::string& path);
    /// The same for an export. Returns what was written.
    std::string exportTo(const std::string& name);

    /// Drops a file, or opens it in place of a map that is there, and waits until its run has begun.
    [[nodiscard]] bool open(const std::string& path);
    [[nodiscard]] bool reaches(Activity activity);
    /// Runs at full speed to the end, and waits until the map is at rest.
    [[nodiscard]] bool settle();

    Session& session() const { return window->session(); }
    bool caughtUp() const { return !window->loader().busy() && session().caughtUp(); }
    const Map& present() const { return *session().map(); }
    const Run& run() const { return present().run.value(); }
    MapView& map() { return only<MapArea>().view(); }
    QString error() const;
    /// Of the table in the Rows tab.
    QStringList column(int number);
    /// Empty if it has no such heading.
    QStringList cells(const QString& heading);

    std::unique_ptr<MainWindow> window;
};

} // namespace driftmap
