# The official PostgreSQL image with pep440 installed.  See docs/install.md.

ARG PG_MAJOR=18
ARG BASE_IMAGE=postgres:$PG_MAJOR

FROM $BASE_IMAGE AS build
ARG PG_MAJOR
WORKDIR /pep440
COPY tools/packages.sh tools/
RUN bash -ec 'source tools/packages.sh; \
    [[ -x /usr/lib/postgresql/$PG_MAJOR/bin/postgres ]] || \
        die "the base image has no PostgreSQL $PG_MAJOR from Debian packages. Check PG_MAJOR and BASE_IMAGE."; \
    need_packages gcc libc6-dev make "postgresql-server-dev-$PG_MAJOR"'
COPY . .
RUN make -j "$(nproc)" install DESTDIR=/staged with_llvm=no \
        PG_CONFIG="/usr/lib/postgresql/$PG_MAJOR/bin/pg_config" && \
    install -D -m 644 LICENSE /staged/usr/share/doc/pep440/copyright

FROM $BASE_IMAGE
COPY --from=build /staged/usr /usr
