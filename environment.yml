# For conda and Binder. tests/project/test_packaging.py keeps this in step with pyproject.toml.
name: slrteach
channels:
  - conda-forge
dependencies:
  - python=3.13  # Binder reads only "="
  - charset-normalizer>=3.3
  - cloudpickle>=3.0
  - ipykernel>=6.17.1
  - ipywidgets>=7.7.1,!=7.8.*,!=8.0.*
  - jinja2>=3.1
  - jupyterlab>=4.2
  - latex2mathml>=3.77
  - matplotlib-base>=3.9.2
  - nbformat>=5.10
  - numpy>=2.0.2
  - openpyxl>=3.1.2
  - pandas>=2.2.2
  - pillow>=10.4
  - pyreadstat>=1.3.3
  - python-calamine>=0.6
  - rdata>=1.0
  - scipy>=1.14.1
  - xlrd>=2.0.1
  - pip
  - pip:
      - -e .[lecture]
