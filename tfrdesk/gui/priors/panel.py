"""A form that edits one frozen value of the project, field by field."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QShowEvent, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QPushButton,
    QSlider,
    QWidget,
)

from tfrdesk.core.errors import InputError
from tfrdesk.gui import widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.plots.base import Plot
from tfrdesk.project.study import Study
from tfrdesk.running.verdict import Level


class NumberBox(QDoubleSpinBox):
    def __init__(self, decimals: int, step: float) -> None:
        super().__init__(decimals=decimals, singleStep=step)
        self.setKeyboardTracking(False)
        # A narrow range would swallow digits unseen. The value's own check says what is wrong.
        self.setRange(-1e10, 1e10)
        self.setAlignment(widgets.RIGHT)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 10) + 30)

    def textFromValue(self, value: float) -> str:
        text = f"{value:z.{self.decimals()}f}"
        return widgets.localised(text.rstrip("0").rstrip(".") if "." in text else text)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling past a box must not change a prior.
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class _Slider(QSlider):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setMaximum(100)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # The box beside it serves the keyboard.

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Preview(QWidget):
    """Makes its plot when it is first shown. Most never are, and each would slow the start."""

    def __init__(self, make_plot: Callable[[], Plot]) -> None:
        super().__init__()
        self._make_plot = make_plot
        self.plot: Plot | None = None
        self.setFixedHeight(150)

    def refresh(self) -> None:
        if self.plot:
            self.plot.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self.plot is None:
            self.plot = self._make_plot()
            self.setLayout(widgets.column(self.plot))
            self.plot.show()


class Panel(QWidget):
    file_wanted = Signal(object)
    """A ``SideFile``."""
    title: ClassVar[str]
    purpose: ClassVar[str]
    """What the prior is for, and what turning its knobs does."""
    owner: ClassVar[str] = "priors"
    field: ClassVar[str]
    """The value is this field of the study's ``owner``, or of the study if that is ""."""
    reset_text: ClassVar[str] = "Reset to the paper's"
    is_advanced: ClassVar[bool] = True
    """Whether it starts folded away. An analysis's first panel never does."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self._analysis = document, document.analysis
        self.controls: dict[str, QWidget] = {}
        self.sliders: dict[str, QSlider] = {}
        self._setters: dict[str, Callable[[Any], None]] = {}
        self.form = QFormLayout(verticalSpacing=5)
        self._buttons = widgets.column(spacing=4)
        self.problem = widgets.Banner()
        self.reset = QPushButton(self.reset_text)
        self.reset.clicked.connect(
            lambda: self.store(f"reset {self.title.lower()}", self.default())
        )
        self.caption = widgets.Label(muted=True)
        self.preview: Preview | None = None
        self.build()
        above = widgets.Label(self.purpose, muted=True), self.form, self.problem
        below = self.caption, self._buttons, widgets.row(None, self.reset)
        self.setLayout(widgets.column(*above, *filter(None, [self.preview]), *below, margin=10))
        self._shown: object = None
        document.changed.connect(self._follow_document)
        document.selection_changed.connect(self._follow_document)
        self._follow_document()

    def build(self) -> None:
        """Add the controls, and the preview if there is one."""
        raise NotImplementedError

    def summary(self) -> str:
        """The value in a few words, for the closed panel."""
        raise NotImplementedError

    def adapt(self) -> None:
        """Show, hide or reword whatever depends on the value."""

    def inputs(self) -> object:
        """Everything that the panel shows depends on this."""
        return self.value

    @property
    def study(self) -> Any:
        return self.document.project.study(self._analysis.study)

    @property
    def value(self) -> Any:
        return self._value_in(self.study)

    def default(self) -> Any:
        return self._value_in(self._analysis.study())

    def store(self, description: str, value: Any) -> None:
        changes = {self.field: value}
        if self.owner:
            changes = {self.owner: replace(getattr(self.study, self.owner), **changes)}
        self.document.adopt(
            description, self.document.project.with_study(self.study, **changes), merges=True
        )

    def _value_in(self, study: Study) -> Any:
        return getattr(getattr(study, self.owner) if self.owner else study, self.field)

    def add_number(
        self,
        name: str,
        label: str,
        decimals: int,
        step: float,
        tip: str = "",
        slider: tuple[float, float] | None = None,
    ) -> None:
        box = NumberBox(decimals, step)
        box.setToolTip(widgets.tooltip(tip))
        box.valueChanged.connect(lambda value: self.change(name, value))
        self._add(name, label, box, box.setValue)
        self.form.addRow(label, box)
        self.form.setAlignment(box, Qt.AlignmentFlag.AlignRight)
        if slider:
            self.form.addRow(self._slider(name, label, *slider))

    def add_button(self, text: str, effect: Callable[[], object]) -> None:
        button = QPushButton(text)
        button.clicked.connect(lambda: effect())
        self._buttons.addWidget(button)

    def _slider(self, name: str, label: str, low: float, high: float) -> QSlider:
        slider = self.sliders[name] = widgets.named(_Slider(), label)
        step, set_box = (high - low) / slider.maximum(), self._setters[name]
        slider.valueChanged.connect(lambda place: self.change(name, round(low + place * step, 4)))

        def set_both(value: float) -> None:
            set_box(value)
            with QSignalBlocker(slider):
                slider.setValue(round((value - low) / step))

        self._setters[name] = set_both
        return slider

    def add_switch(self, name: str, label: str) -> None:
        switch = QCheckBox(label)
        switch.toggled.connect(lambda checked: self.change(name, checked))
        self._add(name, label, switch, switch.setChecked)
        self.form.addRow(switch)

    def add_choice(self, name: str, label: str, choices: dict[str, str]) -> None:
        menu, values = QComboBox(), list(choices)
        menu.addItems(list(choices.values()))
        menu.currentIndexChanged.connect(lambda place: self.change(name, values[place]))
        self._add(name, label, menu, lambda value: menu.setCurrentIndex(values.index(value)))
        self.form.addRow(menu)

    def add_preview(self, x_title: str, y_title: str, draw: Callable[[Plot], None]) -> None:
        name = f"What the prior on {self.title.lower()} implies"
        self.preview = Preview(lambda: Plot(name, x_title, y_title, draw))

    def change(self, name: str, value: Any) -> None:
        try:
            changed = self.changed_value(name, value)
        except InputError as error:
            self._show_value()
            self.problem.say(str(error), Level.BAD)
        else:
            self.store(f"change {self.controls[name].accessibleName().lower()}", changed)

    def changed_value(self, name: str, value: Any) -> Any:
        return replace(self.value, **{name: value})

    def _add(self, name: str, label: str, control: QWidget, setter: Callable[[Any], None]) -> None:
        control.setAccessibleName(label)
        self.controls[name], self._setters[name] = control, setter

    def _follow_document(self) -> None:
        if self.inputs() != self._shown:
            self._shown = self.inputs()
            self._show_value()

    def _show_value(self) -> None:
        for name, setter in self._setters.items():
            with QSignalBlocker(self.controls[name]):
                setter(getattr(self.value, name))
        self.problem.say("")
        self.reset.setEnabled(self.value != self.default())
        self.adapt()
        if self.preview:
            self.preview.refresh()
