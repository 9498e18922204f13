"""The sampler's settings."""

from tfrdesk.gui.priors.panel import Panel


class SamplerPanel(Panel):
    title = "Sampler"
    owner, field = "", "settings"
    has_exact_method = True
    reset_text = "Reset to the defaults"
    purpose = (
        "How the estimates are computed, not what they mean. The defaults suit most projects, "
        "and the verdict on a run says if anything should change."
    )

    def build(self) -> None:
        if self.has_exact_method:
            methods = {"mcmc": "Sample with PyMC", "exact": "Integrate exactly (quicker)"}
            self.add_choice("method", "Method", methods)
        add = self.add_number
        add("chains", "Chains", 0, 1, "Independent searches. Their agreement is the main check.")
        add("warmup", "Warm-up steps", 0, 100, "Steps that tune each chain, and are then dropped.")
        add("draws", "Draws per chain", 0, 250, "More draws give steadier digits, and take longer.")
        add("thin", "Thinning", 0, 1, "Keep every Nth step: more steps for the same size of file.")
        add("seed", "Seed", 0, 1, "The same seed, data and priors give the same draws.")
        add("target_accept", "Target acceptance", 3, 0.05, "Higher is slower, but diverges less.")

    def summary(self) -> str:
        return (
            "exact"
            if self.value.method == "exact"
            else f"{self.value.chains} × {self.value.draws} draws"
        )

    def adapt(self) -> None:
        settings = self.value
        for name in ("chains", "warmup", "draws", "thin", "target_accept"):
            self.controls[name].setEnabled(settings.method == "mcmc")
        self.caption.setVisible(settings.method == "mcmc")
        steps = settings.warmup + settings.draws * settings.thin
        self.caption.setText(
            f"Each chain takes {steps} steps, and {settings.chains * settings.draws} draws "
            "are used in all."
        )
