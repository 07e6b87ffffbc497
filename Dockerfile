FROM python:3.11-slim

RUN --mount=type=bind,target=/source,readwrite pip install --no-cache-dir "/source[postgres]"
RUN useradd --create-home --uid 10001 commutant
USER commutant
WORKDIR /home/commutant

ENTRYPOINT ["commutant"]
CMD ["--help"]
