"""Fast kernels for integer and Gaussian-integer moments.

They use the doubly Toeplitz structure of the Gram matrix, and know nothing of fields or Scalars.
`solver` chooses between them. Only the multimodular ones need NumPy, and they load on first use.
"""
