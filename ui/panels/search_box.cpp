#include "ui/panels/search_box.h"

#include "ui/widgets/controls.h"

namespace driftmap {

SearchBox::SearchBox(Asking& asking)
    : find(makeAction(this, "&Find…", {"Ctrl+F"}, [this] {
          setFocus();
          selectAll();
      })) {
    setAccessibleName("Search");
    setPlaceholderText("Words, or age > 40");
    setToolTip("<p><b>lost card</b> finds rows with both words, and <b>stol*</b> any word that starts so.<br>"
               "<b>text: (lost or stolen)</b> looks in one column.<br>"
               "<b>income &gt; 60000 and region = north, east</b><br>"
               "<b>joined = 2013</b>, <b>joined &gt;= 2013-04</b>, <b>age != missing</b><br>"
               "With a model, a phrase finds the rows that mean the same, and <b>\"quotes\"</b> the very words.<br>"
               "Or drag over a histogram under Columns. (Ctrl+F)</p>");
    setClearButtonEnabled(true);
    setMaxLength(1'000'000);
    setMinimumWidth(110);
    connect(this, &QLineEdit::textEdited, this, [&asking](const QString& typed) { asking.ask(typed.toStdString()); });
    connect(this, &QLineEdit::returnPressed, this, &QWidget::clearFocus); // so that letters are shortcuts again
    connect(&asking, &Asking::changed, this, [this, &asking] {
        if (text() != qtText(asking.query()))
            setText(qtText(asking.query()));
    });
}

} // namespace driftmap
