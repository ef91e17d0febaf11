# A job for GitLab CI. It has not been run on a hosted service.
# Copy it to .gitlab-ci.yml, and set the variables TCONSIM_GIT_URL and TCONSIM_GIT_TAG.
display:
  image: debian:13
  cache:
    key: tconsim-$TCONSIM_GIT_TAG-debian-13
    paths: [tconsim-package]
    when: always
  script:
    - apt-get update && apt-get install -y git
    # Building the package compiles QEMU, so later pipelines take it from the cache.
    - |
      if [ ! -d tconsim-package ]; then
        git clone "$TCONSIM_GIT_URL" /tmp/tconsim
        git -C /tmp/tconsim checkout "$TCONSIM_GIT_TAG"
        /tmp/tconsim/dev package
        install -D -t tconsim-package /tmp/tconsim/build/tconsim_*.deb
      fi
    - apt-get install -y ./tconsim-package/tconsim_*.deb
    - cmake -S . -B build && cmake --build build
    - ctest --test-dir build --output-on-failure --output-junit "$PWD/junit.xml"
  artifacts:
    when: always
    paths: [build/tconsim-out]
    reports:
      junit: junit.xml
