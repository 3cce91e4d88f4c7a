import pytest

from planning import Desk


class FileDesk(Desk):
    def text(self, name, *lines):
        (self.folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
        return name

    def plan(self, *arguments, command="solve"):
        """With the stops that it serves by id, and its warnings as one text."""
        plan = self.run(command, *arguments, iterations=30)
        plan.stops = {visit["id"]: visit for visit in plan.served}
        plan.warnings = "\n".join(plan.summary["warnings"])
        return plan

    def plan_of(self, file, **keys):
        return self.write(stops={"file": str(file), **keys}).plan()

    def refusal_of(self, file, **keys):
        return self.write(stops={"file": str(file), **keys}).refusal()


@pytest.fixture
def desk(rahyab, tmp_path):
    return FileDesk(rahyab, tmp_path)
