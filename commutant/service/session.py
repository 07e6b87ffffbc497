"""Submitting jobs and seeing them through. The command line, the Python client and the web server all go this way."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Self

from commutant.core.checks import Check
from commutant.core.errors import CommutantError, InputError
from commutant.core.specification import Specification
from commutant.outage import Outage
from commutant.service.embedded import EmbeddedService, worker_count
from commutant.service.plans import certify_again
from commutant.settings import Settings
from commutant.store import trust
from commutant.store.consistency import unchanged
from commutant.store.database import UnavailableError
from commutant.store.jobs import Job, UnknownJobError, cancel_job, list_jobs, read_specification, resume_job
from commutant.store.names import rename_job, resolve
from commutant.store.processes import Role, list_processes
from commutant.store.recounts import adopt_recounts
from commutant.store.removal import delete_job, free_space
from commutant.store.results import require_ended, verify_job
from commutant.store.sharing import open_database, retirement_notice
from commutant.store.stored_job import JobInDatabase
from commutant.store.submission import Inputs, submit_job

_SHORTEST_PAUSE = 0.015
_LONGEST_PAUSE = 0.25
_ROLL_CALL_SECONDS = 2

Progress = Callable[[Job], None]


class JobDeletedError(CommutantError):
    """The job that was being waited for has been deleted."""


class Session:
    """An open database, and the means to get its jobs done.

    With a broker in the settings, that is the cluster's business. Without one, `serve` and `wait` start a private
    service, which works on those jobs alone until the session is closed. `notify` gets what a user should hear
    meanwhile. A `service` that the caller has started, to save time, becomes the session's. With `most_active`,
    no work is submitted beyond that many active jobs.
    """

    def __init__(
        self,
        settings: Settings,
        *,
        workers: int | None = None,
        notify: Callable[[str], None] = lambda message: None,
        service: EmbeddedService | None = None,
        most_active: int | None = None,
    ) -> None:
        self.settings = settings
        self.notify = notify
        self._workers = None if workers is None else worker_count(workers)
        self._service = service
        self._served: set[int] = set()
        self._most_active = most_active
        self.database = open_database(settings)
        self._retirement = retirement_notice(self.database)
        if self._retirement:
            notify(f"note: {self._retirement}")
        # A full disk must not keep anyone from reading or deleting. The next session tries again.
        with suppress(UnavailableError):
            adopt_recounts(self.database)

    def close(self) -> None:
        """Stop the private service, if one was started. Its jobs keep their finished shards."""
        service = self._service
        self._service = None
        self._served = set()
        if service is not None:
            service.close()
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def check_broker(self) -> None:
        """Raise `CommutantError` if the settings name a broker that does not answer."""
        if self.settings.broker_url is not None:
            from commutant.broker import check_broker

            check_broker(self.settings.broker_url)

    def submit(
        self,
        specification: Specification,
        *,
        inputs: Inputs | None = None,
        fresh: bool = False,
        priority: int = 0,
        name: str | None = None,
    ) -> Job:
        """Store a job, or find and continue the stored one that does the same work unless `fresh`."""
        job_id = submit_job(
            self.database,
            specification,
            inputs=inputs,
            fresh=fresh,
            priority=priority,
            name=name,
            most_active=self._most_active,
            notify=self.notify,
        )
        job = self.job(job_id)
        if job.active and "visit" not in job.request and "visit" in specification.document():
            self.notify(f"job {job.id} was begun as a walk through every matrix; --visit orbits would be quicker")
        return job

    def job(self, reference: int | str) -> Job:
        """Return the job with this number or name, as it is now."""
        return resolve(self.database, reference, self.notify)

    def job_to_delete(self, reference: int | str) -> Job:
        """Return the job with this number or name, even if a deletion that was broken off has left it hidden."""
        return resolve(self.database, reference, self.notify, to_delete=True)

    def jobs(self) -> list[Job]:
        """Return every job, oldest first."""
        return list(list_jobs(self.database))

    def cancel(self, job_id: int) -> Job:
        """Stop a job that is waiting or running, and any recount of it, and keep their finished shards."""
        cancel_job(self.database, job_id)
        return self.job(job_id)

    def resume(self, job_id: int) -> Job:
        """Queue a cancelled or failed job again."""
        resume_job(self.database, job_id)
        return self.job(job_id)

    def rename(self, job_id: int, name: str) -> Job:
        """Give a job another name, or with an empty one none."""
        for remark in rename_job(self.database, job_id, name):
            self.notify(remark)
        return self.job(job_id)

    def delete(self, job_id: int) -> None:
        """Delete a job and any recount of it for good, even while workers are at them, and free the space."""
        delete_job(self.database, self.job_to_delete(job_id).id)
        try:
            free_space(self.database)
        except CommutantError as error:
            self.notify(f"job {job_id} is deleted, and later jobs will reuse its space: {error}")

    def serve(self, *job_ids: int) -> None:
        """See to it that these jobs are worked on, and return at once."""
        if self._retirement:
            raise CommutantError(f"no job can run in {self._retirement}")
        if self.settings.broker_url is None and not self._served.issuperset(job_ids):
            self._service = self._service or EmbeddedService(self.settings, self._workers)
            self._served.update(job_ids)
            self._service.serve(self._served)

    def wait(self, job_id: int, progress: Progress = lambda job: None, timeout: float | None = None) -> Job:
        """Return a job once it is done, failed or cancelled, showing it to `progress` a few times a second."""
        started = time.monotonic()
        job = self.job(job_id)
        if job.active:
            for job in self._watch(job_id):
                progress(job)
                if not job.active:
                    break
                if timeout is not None and time.monotonic() - started > timeout:
                    raise TimeoutError(f"job {job_id} is still {job.status} after {timeout} s")
        return job

    def verify(
        self,
        job_id: int,
        recompute: float = 0.0,
        *,
        recount: bool = False,
        plan: bool = False,
        progress: Progress = lambda job: None,
    ) -> list[Check]:
        """Check a finished job again from what is stored, after a `recount` and repeating a fraction of its shards.

        With `plan`, its plan is made and certified again.
        """
        if not 0 <= recompute <= 1:
            raise InputError(f"{recompute} is no fraction of the shards; give a number from 0 to 1")
        if recompute and self.job(job_id).imported:
            raise InputError(f"job {job_id} was imported, so it has no shards to repeat; a recount counts it here")
        repeated = [self._certify_again(job_id)] if plan else []
        if recount:
            self._recount(job_id, progress)
        if recompute and self.job(job_id).verified:
            self.check_broker()
            try:
                self.notify(f"computing {trust.queue_recomputation(self.database, job_id, recompute):,} shard(s) again")
                for job in self._watch(job_id):
                    with suppress(UnavailableError):
                        if not (job.verified and trust.count_recomputation(self.database, job_id)):
                            break
            finally:
                trust.drop_recomputation(self.database, job_id)
            if job.error:
                job.require_result()
        from commutant.service.all_cores import AllCores

        return verify_job(self.database, self.job(job_id), repeated, AllCores(self.database.close))

    def absence(self, job: Job) -> str | None:
        """Say which part of a shared service is missing for a job, if any."""
        present = {member.role for member in list_processes(self.database) if member.serves(job.version)}
        missing = [role for role in (Role.SCHEDULER, Role.WORKER) if role not in present]
        if not missing:
            return None
        commands = " and ".join(f"`commutant {role}`" for role in missing)
        return f"no {' and no '.join(missing)} is running for job {job.id}; start {commands} of release {job.version}"

    def _certify_again(self, job_id: int) -> Check:
        job = self.job(job_id)
        require_ended(job)
        with unchanged(self.database, job):
            specification = read_specification(self.database, job_id)
            plan_digest = specification.plan_digest(JobInDatabase(self.database, job_id))
        return certify_again(specification, plan_digest, job.version, self.notify)

    def _recount(self, job_id: int, progress: Progress) -> None:
        """See a recount through to its outcome. Others may be waiting for it too, so an interruption leaves it be."""
        from commutant.service.recounts import begin_recount, end_recount, outcome_since

        self.check_broker()
        check = None
        while check is None:
            job = self.job(job_id)
            second = begin_recount(self.database, job)
            try:
                second = self.wait(second.id, progress)
            except (UnknownJobError, JobDeletedError):
                check = outcome_since(self.database, job)
            except KeyboardInterrupt:
                self.notify(
                    f"the recount is kept: `commutant verify {job_id} --recount` sees it through, "
                    f"and `commutant cancel {job_id}` stops it"
                )
                raise
            else:
                check = end_recount(self.database, job, second)

    def _watch(self, job_id: int) -> Iterator[Job]:
        """Yield a job again and again, through outages of the database, and pass on what the service has to say."""
        self.serve(job_id)
        outage = Outage(self.notify)
        started = called_at = time.monotonic()
        activity = absence = None
        while True:
            self._listen()
            try:
                job = self.job(job_id)
                if self._service is None and time.monotonic() - called_at > _ROLL_CALL_SECONDS:
                    absence = self._tell(self.absence(job), absence)
                    called_at = time.monotonic()
            except UnknownJobError:
                raise JobDeletedError(f"job {job_id} has been deleted") from None
            except UnavailableError as error:
                outage.wait(error)
                continue
            outage.end()
            activity = self._tell(job.activity, activity)
            yield job
            # Quick near the end, and otherwise slow enough to leave the cores to the workers.
            pause = min((time.monotonic() - started) / 50, (job.seconds_left or _LONGEST_PAUSE * 8) / 8)
            time.sleep(min(max(pause, _SHORTEST_PAUSE), _LONGEST_PAUSE))

    def _listen(self) -> None:
        service = self._service
        if service is not None:
            running = service.running
            for message in dict.fromkeys(service.messages()):
                self.notify(message)
            if not running:
                self.close()
                raise CommutantError("the embedded service stopped; the finished shards are kept")

    def _tell(self, message: str | None, last: str | None) -> str | None:
        if message is not None and message != last:
            self.notify(message)
        return message
