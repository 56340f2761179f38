# The official PostgreSQL image with pep440 installed.  See docs/install.md.

ARG PG_MAJOR=18
ARG BASE_IMAGE=postgres:$PG_MAJOR

FROM $BASE_IMAGE AS build
WORKDIR /pep440
COPY . .
# Only pep440's files leave this stage, so its packages may change.
RUN PEP440_MAY_UPGRADE=1 bash -ec 'source tools/packages.sh; \
    [[ -n $(newest_debian_server) ]] || die "BASE_IMAGE has no PostgreSQL from Debian packages."; \
    need_postgresql; \
    make -j "$(nproc)" install PG_CONFIG="$PG_CONFIG" DESTDIR=/staged with_llvm=no; \
    install -D -m 644 LICENSE /staged/usr/share/doc/pep440/copyright'

FROM $BASE_IMAGE
COPY --from=build /staged/usr /usr
