FROM python:3.12-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY highbay highbay
COPY service service
COPY workers workers
COPY migrations migrations
RUN python -m venv /opt/highbay \
    && /opt/highbay/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.12-slim
RUN useradd --uid 10001 --create-home highbay \
    && install --directory --owner highbay /data
COPY --from=build /opt/highbay /opt/highbay
ENV PATH=/opt/highbay/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    HIGHBAY_DATA_DIR=/data \
    HIGHBAY_ACCESS=keys
USER 10001
WORKDIR /home/highbay
VOLUME /data
EXPOSE 8000
CMD ["highbay", "serve", "--host", "0.0.0.0"]
